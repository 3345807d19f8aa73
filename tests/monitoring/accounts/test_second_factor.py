from base64 import b32encode

from django.contrib.sessions.models import Session
from django.db import connection
from django.urls import reverse

from monitoring.access import actions
from monitoring.access.roles import Role
from monitoring.accounts import codes
from monitoring.accounts.models import Authenticator
from tests.monitoring.accounts.steps import code, enrol, enter, lands_on, offered_key, recovery_codes, signed_in
from tests.monitoring.example import PASSWORD


def test_a_code_agrees_with_rfc_6238(monkeypatch):
    # Appendix B: at 1111111109 seconds, SHA-1 gives 07081804, of which an app shows the last six digits.
    monkeypatch.setattr("django_otp.oath.time", lambda: 1111111109)
    key = b32encode(b"12345678901234567890").decode()
    assert codes.matching_step(key, "081 804") == 0x23523EC
    assert [codes.matching_step(key, wrong) for wrong in ("81804", "081805", "²²²²²²", "")] == [None] * 4


def test_a_closed_role_must_enrol_and_a_blinded_one_need_not(cast, trial):
    assert lands_on(signed_in(cast.tmg_member)) == "home"
    member = signed_in(cast.dmc_member)
    assert lands_on(member) == "enrol"
    enrol(member)
    assert lands_on(member) == "home"


def test_a_closed_role_gained_in_mid_session_opens_nothing_before_enrolment(cast, trial):
    client = signed_in(cast.outsider)
    client.post(
        reverse("invitation", args=[actions.invite(cast.coordinator, trial, cast.outsider.email, Role.DMC_CHAIR)])
    )
    assert lands_on(client, trial.get_absolute_url()) == "enrol"


def test_the_demo_waives_it_and_says_so(cast, trial, settings):
    settings.DEMO = True
    assert "Closed roles need no second factor here" in signed_in(cast.dmc_member).get("/").text


def test_enrolment_needs_the_right_code_and_password(cast):
    client = signed_in(cast.outsider)
    key = offered_key(client)
    assert "code is wrong" in client.post(reverse("enrol"), {"code": code(key, 9), "current": PASSWORD}).text
    assert "password is wrong" in client.post(reverse("enrol"), {"code": code(key), "current": "wrong"}).text
    assert not Authenticator.objects.exists()
    assert offered_key(signed_in(cast.outsider)) != key


def test_each_code_works_once(cast):
    key, recovery = enrol(signed_in(cast.outsider))
    for given in (code(key, 1), recovery[0].upper()):
        first, second = signed_in(cast.outsider), signed_in(cast.outsider)
        enter(first, given)
        assert "used already" in enter(second, given).text
        assert (lands_on(first), lands_on(second)) == ("home", "enter-code")


def test_a_password_alone_cannot_replace_the_app(cast):
    enrol(signed_in(cast.outsider))
    client = signed_in(cast.outsider)
    assert {lands_on(client, reverse(route)) for route in ("enrol", "renew-recovery-codes")} == {"enter-code"}


def test_a_new_app_or_new_codes_end_the_old(cast):
    here = signed_in(cast.outsider)
    old_key, first = enrol(here)
    elsewhere = signed_in(cast.outsider)
    enter(elsewhere, first[0])
    _, second = enrol(here)
    assert (lands_on(here), lands_on(elsewhere)) == ("home", "sign-in")
    third = recovery_codes(here.post(reverse("renew-recovery-codes"), {"current": PASSWORD}))
    client = signed_in(cast.outsider)
    tries = [code(old_key, 1), first[1], second[0], third[0]]
    assert [enter(client, given).status_code for given in tries] == [200, 200, 200, 302]


def test_wrong_codes_pause_the_account_for_longer_each_time(cast, wait):
    _, recovery = enrol(signed_in(cast.outsider))
    for minutes in (15, 30):
        for _ in range(5):
            enter(signed_in(cast.outsider), "wrong")
        wait(minutes=minutes - 1)
        assert "Too many wrong codes" in enter(signed_in(cast.outsider), recovery[0]).text
        wait(minutes=1)
    assert enter(signed_in(cast.outsider), recovery[0]).status_code == 302


def test_no_secret_is_stored_in_clear(cast):
    client = signed_in(cast.outsider)
    key = offered_key(client)
    client.post(reverse("enrol") + "?next=/join/token/", {"code": "135790", "current": "a mistyped password"})
    client.post(reverse("change-password"), {"current": "x", "password": "a new one", "repeated": "a new one"})
    client.post(reverse("sign-in"), {"username": "typed in the wrong box", "password": PASSWORD})
    stored = str([session.get_decoded() for session in Session.objects.all()]) + every_row()
    _, recovery = enrol(client)
    stored += every_row()
    typed = ["=135790", "/join/token/", "a mistyped password", "a new one", "typed in the wrong box", PASSWORD]
    secrets = [key, *typed, *recovery, *(given.replace("-", "") for given in recovery)]
    assert len(recovery) == 10
    assert [secret for secret in secrets if secret in stored] == []


def every_row():
    rows = []
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT * FROM {table}")
            rows += cursor.fetchall()
    return str(rows)
