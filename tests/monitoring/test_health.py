import pytest
from django.db import OperationalError
from django.urls import reverse

from monitoring.datasets import key_check
from trialstats import health

READY = dict.fromkeys(["database", "storage", "disk", "queue", "workers"], "ok")


@pytest.fixture
def ask(client, monkeypatch):
    key_check.prepare()
    monkeypatch.setattr(health.multiprocessing, "active_children", lambda: ["a local worker"])
    monkeypatch.setattr(health, "_latest", health._Findings())
    monkeypatch.setattr(health, "LEAST_FREE_BYTES", 1)
    monkeypatch.setattr(health, "FRESH_SECONDS", 0)

    def ask():
        response = client.get(reverse("readiness"))
        assert not response.cookies
        return response.status_code, response.json()

    return ask


def test_the_answer_does_not_depend_on_the_trials(ask, request):
    assert ask() == (200, READY)
    request.getfixturevalue("ran")()
    assert ask() == (200, READY)


def test_a_nearly_full_disk_is_told(ask, monkeypatch):
    monkeypatch.setattr(health, "LEAST_FREE_BYTES", 2**70)
    assert ask() == (503, READY | {"disk": "failing"})


def test_lost_files_are_told(ask, files):
    [check] = files()
    check.unlink()
    assert ask() == (503, READY | {"storage": "failing"})


def test_a_lasting_failure_is_logged_once_and_leaves_the_server_alive(ask, client, monkeypatch, caplog):
    def refuse():
        raise OperationalError("hush")

    monkeypatch.setitem(health._PARTS, "database", refuse)
    assert ask() == ask() == (503, READY | {"database": "failing"})
    assert caplog.text.count("The check of the database stopped with OperationalError") == 1
    assert "hush" not in caplog.text
    assert client.get(reverse("health")).text == "ok\n"


def test_polling_and_being_alive_cost_no_query(ask, client, monkeypatch, django_assert_num_queries):
    ask()
    monkeypatch.setattr(health, "FRESH_SECONDS", 3600)
    with django_assert_num_queries(0):
        assert ask() == (200, READY)
        assert client.get(reverse("health")).status_code == 200
