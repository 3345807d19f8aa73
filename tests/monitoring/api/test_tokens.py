import re
from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from analyses.blinding import Access
from monitoring.access import actions as access
from monitoring.access import rules
from monitoring.access.models import Membership
from monitoring.access.roles import Role
from monitoring.accounts import administration, passwords
from monitoring.accounts.models import Authenticator
from monitoring.api import actions
from monitoring.api.models import Token
from monitoring.audit.models import Entry
from tests.monitoring.api.scripts import Script
from tests.monitoring.test_routes import stored_rows

SECRET = re.compile(r"trialstats_[0-9a-f]{64}")


def make(client, trial, reach="open", days=30):
    return client.post(reverse("tokens", args=[trial.pk]), {"name": "<b>Nightly</b>", "reach": reach, "days": days})


def entries(topic):
    return list(Entry.objects.filter(topic=topic).order_by("pk").values_list("sentence", "closed"))


def test_a_token_is_shown_once_and_its_use_is_shown_until_it_is_revoked(cast, trial, client_of):
    browser, address = client_of(cast.trial_statistician), reverse("tokens", args=[trial.pk])
    [secret] = SECRET.findall(make(browser, trial).text)
    page = browser.get(address).text
    assert "&lt;b&gt;Nightly" in page and "Never" in page
    assert secret not in f"{page} {stored_rows()} {list(Entry.objects.values())} {dict(browser.session)}"

    script = Client(headers={"Authorization": f"bearer {secret}"})
    assert script.get("/api/v1/trial").json()["name"] == "SIMULATED"
    assert "Never" not in browser.get(address).text
    assert "It was revoked" in browser.post(reverse("revoke-token", args=[Token.objects.get().pk]), follow=True).text
    assert script.get("/api/v1/trial").status_code == 401
    assert [sentence.split()[0] for sentence, _ in entries("token")] == ["Made", "Used", "Revoked"]


def test_closed_reach_needs_a_second_factor(cast, trial, settings):
    settings.DEMO = True  # Otherwise a closed role opens no page at all without one.
    blinded, independent = Client(), Client()
    blinded.force_login(cast.trial_statistician)
    independent.force_login(cast.independent_statistician)
    assert "needs a second factor" in make(blinded, trial, "closed").text
    assert "needs a second factor" in make(independent, trial, "sealed").text
    assert not Token.objects.exists()
    assert SECRET.search(make(blinded, trial, "open").text)


@pytest.mark.parametrize(("who", "reach"), [("trial_statistician", "sealed"), ("independent_statistician", "open")])
def test_reach_follows_the_role(cast, trial, client_of, who, reach):
    assert not SECRET.search(make(client_of(getattr(cast, who)), trial, reach).text)
    with pytest.raises(rules.Forbidden):
        actions.make_token(getattr(cast, who), trial, "Nightly", Access(reach), 30, passed_second_factor=True)


@pytest.mark.parametrize("days", [0, 367, ""])
def test_every_token_expires_within_a_year(cast, trial, client_of, days):
    assert make(client_of(cast.trial_statistician), trial, days=days).context["form"].errors.keys() == {"days"}


def expire(user, cast):
    Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1))


def end_role(user, cast):
    access.end_role(cast.coordinator, Membership.objects.get(user=user))


def change_to_a_closed_role(user, cast):
    end_role(user, cast)
    trial = Token.objects.get().trial
    Membership.objects.create(trial=trial, user=user, role=Role.INDEPENDENT_STATISTICIAN, started_at=timezone.now())


def deactivate_and_reactivate(user, cast):
    administration.deactivate(user)
    administration.reactivate(user)


def lose_second_factor(user, cast):
    Authenticator.objects.create(user=user, key="A")
    administration.remove_second_factor(user)


@pytest.mark.parametrize(
    ("event", "reason"),
    [
        (expire, "has expired"),
        (end_role, "owner's role"),
        (change_to_a_closed_role, "owner's role"),
        (lambda user, cast: administration.deactivate(user), "signed out everywhere"),
        (deactivate_and_reactivate, "signed out everywhere"),
        (lose_second_factor, "signed out everywhere"),
        (lambda user, cast: passwords.change(user, "some other long words"), "signed out everywhere"),
    ],
)
def test_a_token_ends_for_good(cast, trial, plan, files, event, reason):
    script, kept = Script(cast.trial_statistician, trial), files()
    assert script.get("trial").status_code == 200
    event(cast.trial_statistician, cast)
    answer = script.upload()
    assert (answer.status_code, answer["WWW-Authenticate"], files()) == (401, "Bearer", kept)
    assert reason in answer.json()["error"]
    assert reason in entries("refusal")[0][0]


def test_neither_polling_nor_an_ended_token_fills_the_trail(cast, trial):
    script = Script(cast.trial_statistician, trial)
    for days_ago in (1, 0, 0):
        Token.objects.update(last_used_at=timezone.now() - timedelta(days=days_ago))
        script.get("trial")
    assert entries("token")[1:] == [("Used a token for “read trial”", False)]
    actions.revoke_token(cast.trial_statistician, script.token)
    assert {script.get("trial").status_code for _ in range(22)} == {401}
    assert len(entries("refusal")) == 20
    assert "Further tries" in entries("refusal")[-1][0]


def test_the_open_trail_says_nothing_of_a_closed_role_s_tokens(cast, trial, plan):
    before = Entry.objects.filter(closed=False).count()
    script = Script(cast.independent_statistician, trial)
    script.upload()
    actions.revoke_token(cast.independent_statistician, script.token)
    script.get("trial")
    assert Entry.objects.filter(closed=False).count() == before
    assert (len(entries("token")), len(entries("refusal"))) == (3, 1)


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer trialstats_" + "0" * 64, "Basic {secret}", "Bearer {digest}"])
def test_only_the_secret_itself_is_a_token(cast, trial, header):
    script = Script(cast.trial_statistician, trial)
    header = header.format(secret=script.secret, digest=script.token.digest)
    answer = Client().get("/api/v1/trial", {"token": script.secret}, headers={"Authorization": header})
    assert answer.status_code == 401


def test_a_cookie_makes_no_difference(cast, trial, client_of):
    script = Script(cast.trial_statistician, trial, Access.OPEN)
    script.client.force_login(cast.independent_statistician)
    answer = script.get("trial")
    assert (answer.json()["views"], dict(answer.cookies)) == (["open"], {})
