from uuid import uuid4

import pytest
from django.urls import get_resolver, reverse

from monitoring.accounts.middleware import BEFORE_SECOND_FACTOR
from tests.monitoring.accounts.steps import enrol, lands_on, signed_in

ARGUMENTS = {"UUIDConverter": uuid4(), "IntConverter": 1, "_DocumentEnding": "pdf"}


def every_path():
    for name, [(forms, _, _, converters), *_] in get_resolver().reverse_dict.lists():
        if isinstance(name, str):
            given = {part: ARGUMENTS.get(type(converters[part]).__name__, "x") for part in forms[0][1]}
            yield name, reverse(name, kwargs=given)


@pytest.mark.parametrize("owed", ["enrol", "enter-code"])
def test_no_route_opens_to_a_password_alone(owed, cast, trial):
    if owed == "enter-code":
        enrol(signed_in(cast.dmc_member))
    client = signed_in(cast.dmc_member)
    paths = {name: path for name, path in every_path() if name not in {*BEFORE_SECOND_FACTOR, owed}}
    for_scripts = [paths.pop(name) for name in list(paths) if paths[name].startswith("/api/")]
    assert {ask(path).status_code for path in for_scripts for ask in (client.get, client.post)} <= {401, 405}
    assert {"report", "results-csv", "progress", "invitation"} <= set(paths)
    for name, path in paths.items():
        for ask in (client.get, client.post):
            assert ask(path).get("Location", "").startswith(reverse(owed) + "?"), name


def test_activity_keeps_a_session_and_the_progress_poll_does_not(cast, ran, client_of, wait):
    poll = reverse("progress", args=[ran().pk])
    typist, watcher = client_of(cast.independent_statistician), client_of(cast.independent_statistician)
    assert lands_on(typist) == lands_on(watcher) == "home"
    wait(minutes=29)
    assert typist.get(reverse("still-here")).status_code == watcher.get(poll).status_code == 200
    wait(minutes=2)
    assert lands_on(typist) == "home"
    assert "signed out after a time without activity" in watcher.get(poll, follow=True).text
    assert lands_on(watcher) == "sign-in"


def test_every_kind_of_answer_has_the_security_headers(cast, trial, ran, client_of):
    client, run = client_of(cast.tmg_member), ran(released=True)
    answers = [
        client.get("/"),
        client.get(reverse("results-csv", args=[run.pk])),
        client_of(None).get("/"),
        client.get("/", headers={"host": "another.example.org"}),
        client.get(reverse("invite", args=[trial.pk])),
        client.get("/nothing/"),
        client.post("/"),
    ]
    assert [answer.status_code for answer in answers] == [200, 200, 302, 400, 403, 404, 405]
    assert all("no-store" in answer["Cache-Control"] for answer in answers)
    for answer in [*answers, client.get("/static/icon.svg")]:
        assert {"default-src 'none'", "script-src 'self'"} <= set(answer["Content-Security-Policy"].split("; "))
        assert (answer["X-Frame-Options"], answer["X-Content-Type-Options"]) == ("DENY", "nosniff")
        assert answer["Referrer-Policy"] == answer["Cross-Origin-Resource-Policy"] == "same-origin"
