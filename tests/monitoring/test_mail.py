import threading

import pytest
from django.db import transaction

from monitoring import mail
from trialstats import environment
from trialstats.commands import CommandError


@pytest.fixture
def committing(django_capture_on_commit_callbacks):
    return lambda: django_capture_on_commit_callbacks(execute=True)


def test_each_person_is_told_only_that_something_is_ready(cast, trial, committing, mailoutbox, settings):
    settings.PUBLIC_URL, trial.name, cast.tmg_member.is_active = "https://trials.example.org", "A\nBcc: x", False
    with committing():
        mail.notify([cast.dmc_chair, cast.dmc_member, cast.dmc_chair, cast.tmg_member], trial, "/somewhere/")
    assert [message.recipients() for message in mailoutbox] == [[cast.dmc_chair.email], [cast.dmc_member.email]]
    assert mailoutbox[0].subject == "A Bcc: x: something is ready for you"
    assert mailoutbox[0].body.endswith("Sign in to see it:\n\nhttps://trials.example.org/somewhere/\n")


def test_an_action_that_is_rolled_back_tells_no_one(cast, trial, committing, mailoutbox):
    with committing(), transaction.atomic():
        mail.notify([cast.dmc_chair], trial, "/")
        transaction.set_rollback(True)
    assert mailoutbox == []


def test_a_stalled_and_failing_server_holds_up_nothing(cast, trial, committing, settings, monkeypatch, caplog):
    settings.MAIL_IN_BACKGROUND = True
    finished, tried, before = threading.Event(), [], set(threading.enumerate())

    def fail(subject, body, sender, addresses):
        tried.append(finished.wait(30))
        raise ConnectionError(addresses)

    monkeypatch.setattr(mail, "send_mail", fail)
    with committing():
        mail.notify([cast.dmc_chair, cast.dmc_member], trial, "/")
    finished.set()
    for thread in set(threading.enumerate()) - before:
        thread.join()
    assert tried == [True, True]
    assert "ConnectionError" in caplog.text
    assert "example.org" not in caplog.text


@pytest.fixture
def server_from(monkeypatch):
    def read(url, **others):
        given = {"MAIL_URL": url, "MAIL_FROM": "trials@example.org", "URL": "https://trials.example.org"} | others
        for name, value in given.items():
            monkeypatch.setenv(f"TRIALSTATS_{name}", value)
        return environment.mail_server()

    return read


def test_the_mail_server_is_read_from_the_environment(server_from):
    server = server_from("smtp+starttls://me%40example.org:a%2Fb@mail.example.org")
    assert (server.host, server.port, server.user, server.password) == (
        "mail.example.org",
        587,
        "me@example.org",
        "a/b",
    )


@pytest.mark.parametrize(
    ("url", "others", "message"),
    [
        ("me:hush@mail.example.org", {}, "must start with"),
        ("smtps://me:hush/hush@mail.example.org", {}, "cannot be read"),
        ("smtp://me:hush@mail.example.org", {}, "in clear"),
        ("smtps://me:hush@mail.example.org", {"URL": ""}, "needs TRIALSTATS_URL"),
        ("smtps://me:hush@mail.example.org", {"MAIL_FROM": ""}, "needs TRIALSTATS_MAIL_FROM"),
    ],
)
def test_a_wrong_mail_setting_is_explained_without_its_password(url, others, message, server_from):
    with pytest.raises(CommandError, match=message) as error:
        server_from(url, **others)
    assert "hush" not in str(error.value)
