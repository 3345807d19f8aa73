import re

from django.urls import reverse

from monitoring.access import actions, rules
from monitoring.access.models import Membership, Trial, User
from monitoring.access.roles import Role
from tests.monitoring import example

NEWCOMER = {"name": "newcomer", "password": example.PASSWORD, "repeated": example.PASSWORD}


def test_the_first_account_is_made_once_from_a_signed_link(client):
    path = actions.first_account_path()
    assert client.get(reverse("first-account", args=["unsigned"])).status_code == 404
    assert "Your trials" in client.post(path, NEWCOMER | {"email": "first@example.org"}, follow=True).text
    assert client.post(path, NEWCOMER | {"email": "second@example.org"}).status_code == 404
    assert actions.first_account_path() is None


def test_weak_and_mistyped_passwords_are_refused(client):
    path, given = actions.first_account_path(), NEWCOMER | {"email": "first@example.org"}
    assert "too short" in client.post(path, given | {"password": "short", "repeated": "short"}).text
    assert "passwords differ" in client.post(path, given | {"repeated": "something else"}).text
    assert not User.objects.exists()


def test_signing_in_and_out(cast, client):
    given = {"username": "DMC_Member@example.org", "password": example.PASSWORD}
    assert "password is wrong" in client.post(reverse("sign-in"), given | {"password": "wrong"}).text
    assert client.post(reverse("sign-in"), given).url == reverse("home")
    client.post(reverse("sign-out"))
    assert client.get(reverse("home")).status_code == 302


def test_a_coordinator_creates_a_trial_and_becomes_its_statistician(cast, client_of):
    client = client_of(cast.outsider)
    page = client.post(reverse("new-trial"), {"name": "<b>A & B</b>", "role": "coordinator"}, follow=True).text
    assert "&lt;b&gt;A &amp; B" in page
    assert "<b>" not in page
    trial = Trial.objects.get(created_by=cast.outsider)
    assert "Upload a plan" in client.post(reverse("take-statistician-role", args=[trial.pk]), follow=True).text


def test_a_newcomer_joins_by_the_link_and_waits_for_approval(cast, trial, extract, client_of, settings):
    settings.SENDS_MAIL = False
    invited = client_of(cast.coordinator).post(
        reverse("invite", args=[trial.pk]), {"email": "new@example.org", "role": "dmc-member"}
    )
    link = re.search(r'value="http://testserver(/join/[^"]+)"', invited.text)[1]
    newcomer, chair = client_of(None), client_of(cast.dmc_chair)
    assert "Set up a second factor" in newcomer.post(link, NEWCOMER, follow=True).text
    newcomer = client_of(User.objects.get(email="new@example.org"))
    assert "waiting for approval" in newcomer.get(reverse("home")).text
    assert newcomer.get(trial.get_absolute_url()).status_code == 404
    assert "1 closed role is waiting for your approval" in chair.get(reverse("home")).text
    chair.post(reverse("approve-role", args=[Membership.objects.waiting().get().pk]))
    assert newcomer.get(trial.get_absolute_url()).status_code == 200


def test_with_a_mail_server_only_the_invited_address_gets_the_link(
    cast, trial, client_of, mailoutbox, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        given = {"email": "New@example.org", "role": "tmg-member"}
        answer = client_of(cast.coordinator).post(reverse("invite", args=[trial.pk]), given, follow=True)
    [message] = mailoutbox
    link = re.search(r"/join/(\S+)/", message.body)
    assert message.to == ["new@example.org"]
    assert link[1] not in answer.text
    assert "You have joined" in client_of(None).post(link[0], NEWCOMER, follow=True).text


def test_a_squatted_address_gains_nothing_from_an_invitation_that_the_squatter_never_sees(cast, trial, client_of):
    own = Trial.objects.get(created_by=cast.other_trial)
    token = actions.invite(cast.other_trial, own, "chair@example.org", Role.TMG_MEMBER)
    squatter = actions.accept_as_newcomer(token, "squatter", example.PASSWORD).user
    actions.invite(cast.coordinator, trial, "chair@example.org", Role.DMC_CHAIR)
    assert trial.name not in client_of(squatter).get(reverse("home")).text
    assert not rules.roles(squatter, trial)


def test_someone_with_an_account_signs_in_to_accept(cast, trial, client_of):
    link = reverse("invitation", args=[actions.invite(cast.coordinator, trial, cast.outsider.email, Role.TSC_MEMBER)])
    assert "Sign in to accept" in client_of(None).post(link, NEWCOMER).text
    assert "for someone else" in client_of(cast.superuser).post(link).text
    client_of(cast.outsider).post(link)
    assert rules.roles(cast.outsider, trial) == {Role.TSC_MEMBER}


def test_an_invitation_that_would_break_the_blind_is_explained(cast, trial, client_of):
    given = {"email": cast.tmg_member.email, "role": "dmc-member"}
    assert "has a blinded role" in client_of(cast.coordinator).post(reverse("invite", args=[trial.pk]), given).text


def test_an_ended_role_stops_at_once(cast, trial, client_of):
    member = client_of(cast.dmc_member)
    client_of(cast.coordinator).post(reverse("end-role", args=[Membership.objects.get(user=cast.dmc_member).pk]))
    assert member.get(trial.get_absolute_url()).status_code == 404
    assert trial.name not in member.get(reverse("home")).text


def test_a_crash_leaves_its_message_out_of_the_page_and_the_log(cast, trial, client_of, monkeypatch, caplog):
    def crash(*_):
        raise ValueError(example.SECRETS[0])

    monkeypatch.setattr(rules, "roles", crash)
    response = client_of(cast.tmg_member).get(trial.get_absolute_url())
    assert response.status_code == 500
    assert "Something went wrong" in response.text
    assert "ValueError" in caplog.text
    assert example.SECRETS[0] not in response.text + caplog.text
