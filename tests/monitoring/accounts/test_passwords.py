import re
from datetime import datetime, timedelta

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.test import Client
from django.urls import reverse

from monitoring.accounts import passwords
from monitoring.audit.models import Entry
from tests.monitoring.accounts.steps import NEW_PASSWORD, enrol, lands_on, signed_in, try_password
from tests.monitoring.example import PASSWORD


@pytest.fixture
def forget(django_capture_on_commit_callbacks):
    def forget(email):
        with django_capture_on_commit_callbacks(execute=True):
            page = Client().post(reverse("forgot-password"), {"email": email}, follow=True).text
        return re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", page)

    return forget


def test_a_reset_tells_no_one_who_has_an_account_and_floods_no_one(cast, forget, mailoutbox):
    assert forget("nobody@example.org") == forget(cast.outsider.email.upper()) == forget(cast.outsider.email)
    assert [message.to for message in mailoutbox] == [[cast.outsider.email]]


def test_a_reset_works_once_ends_sessions_and_leaves_the_second_factor(cast, forget, mailoutbox, client):
    earlier = signed_in(cast.outsider)
    enrol(earlier)
    forget(cast.outsider.email)
    link = re.search(r"/reset-password/\S+", mailoutbox[0].body)[0]
    assert [client.post(link, NEW_PASSWORD).status_code for _ in range(2)] == [302, 404]
    assert lands_on(client) == lands_on(earlier) == "sign-in"
    assert lands_on(signed_in(cast.outsider, NEW_PASSWORD["password"])) == "enter-code"


def test_a_link_is_for_one_person_and_one_hour(cast, client, monkeypatch):
    link = passwords.reset_path(cast.outsider)
    assert client.get(link).status_code == 200
    for other in (cast.dmc_chair.pk, "9" * 30, "x"):
        assert client.get(link.replace(f"/{cast.outsider.pk}.", f"/{other}.")).status_code == 404
    monkeypatch.setattr(default_token_generator, "_now", lambda: datetime.now() + timedelta(minutes=61))
    assert client.get(link).status_code == 404


def test_with_no_mail_server_the_page_says_whom_to_ask(cast, forget, mailoutbox, settings):
    settings.SENDS_MAIL = False
    assert "Ask whoever runs it" in forget(cast.outsider.email)
    assert mailoutbox == []


@pytest.mark.parametrize("route", ["change-password", "sign-out-elsewhere"])
def test_other_sessions_end_at_once(route, cast, client_of):
    here, elsewhere = client_of(cast.dmc_member), client_of(cast.dmc_member)
    here.post(reverse(route), NEW_PASSWORD | {"current": PASSWORD})
    assert (lands_on(here), lands_on(elsewhere)) == ("home", "sign-in")


def test_wrong_passwords_pause_one_address_for_a_time(cast, wait):
    for email in (cast.outsider.email, "nobody@example.org"):
        spellings = [email, email.upper(), email.title(), f" {email}", email]
        assert [try_password(spelling, "wrong").status_code for spelling in spellings] == [200] * 4 + [429]
    assert lands_on(signed_in(cast.tmg_member)) == "home"
    wait(minutes=14)
    assert try_password(cast.outsider.email, PASSWORD).status_code == 429
    assert Entry.objects.filter(sentence="A password was refused").count() == 5
    wait(minutes=2)
    assert lands_on(signed_in(cast.outsider)) == "home"


def test_a_session_cannot_be_used_to_guess_the_password(cast, client_of):
    client = client_of(cast.outsider)
    guesses = [client.post(reverse("change-password"), {"current": "wrong"}).status_code for _ in range(5)]
    assert guesses == [200] * 4 + [429]


@pytest.mark.parametrize(("wanted", "reached"), [("/account/", "/account/"), ("//example.org/", "/"), ("home", "/")])
def test_signing_in_leads_only_to_this_server(wanted, reached, cast, client):
    given = {"username": cast.outsider.email, "password": PASSWORD}
    assert client.post(f"{reverse('sign-in')}?next={wanted}", given).url == reached
