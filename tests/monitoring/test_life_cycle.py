"""Markers planted in a trial's data and closed words turn up only where they belong, from upload to unblinding."""

import logging
import tempfile

import pytest
from django.contrib.sessions.models import Session
from django.db import connection

from monitoring import storage
from monitoring.access.roles import Role
from monitoring.datasets.models import Allocation
from monitoring.reports import tasks
from monitoring.reports.models import Run
from tests.monitoring.life_cycle.marked import markers_in
from tests.monitoring.life_cycle.people import Person
from tests.monitoring.life_cycle.story import Story

BLINDED = [role.name.lower() for role in Role if not role.is_closed]
DMC = ["dmc_chair", "dmc_member"]
IN_THE_FINAL_REPORT = {"open", "closed", "sealed", "kit", "arm"}
SAMPLE_OF_PARTS = ("/towns/0.xlsx", "/kits/0.csv")
WHILE_BLIND = [
    Story.a_blinded_upload_with_a_bad_sealed_value,
    Story.the_allocation_and_a_run_that_fails_on_that_value,
    Story.sql_errors_that_quote_the_data,
    Story.crashes_that_quote_the_data_and_a_plan_that_reopens_them,
    Story.the_open_session,
    Story.the_closed_session,
    Story.the_code_is_revealed,
    Story.a_recommendation_data_lock_and_a_proposal,
]
WHOLLY_CLOSED = {
    Story.the_allocation_and_a_run_that_fails_on_that_value,
    Story.the_closed_session,
    Story.the_code_is_revealed,
}


@pytest.fixture
def story(cast, trial, client_of, django_capture_on_commit_callbacks, settings, monkeypatch, tmp_path):
    settings.USE_CELERY, messages = True, []
    monkeypatch.setattr(tasks.work, "apply_async", lambda *message, **more: messages.append((*message, more)))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    names = [role.name.lower() for role in Role]
    people = {name: Person(client_of(getattr(cast, name)), django_capture_on_commit_callbacks) for name in names}
    return Story(trial, people, messages)


@pytest.fixture
def traces(story, caplog, capfd, mailoutbox, settings, tmp_path):
    """All that the server has written or sent, other than its pages."""
    caplog.set_level(logging.DEBUG)

    def traces():
        files = [path for folder in (tmp_path, settings.DATA_FOLDER) for path in folder.rglob("*") if path.is_file()]
        return {
            "log": caplog.text + "".join(capfd.readouterr()),
            "e-mail": "".join(f"{mail.subject} {mail.body} {mail.attachments}" for mail in mailoutbox),
            "broker": repr(story.messages),
            "files": "".join(f"{path} {path.read_bytes().decode('latin-1')}" for path in files),
            "sessions": repr([session.get_decoded() for session in Session.objects.all()]),
            **{table: _rows(table) for table in connection.introspection.table_names()},
        }

    return traces


def test_markers_are_found_only_where_they_belong(story, traces):
    pages = {}
    for stage in WHILE_BLIND:
        stage(story)
        before = pages
        pages = {(name, address): text for name in BLINDED for address, text in story.people[name].crawl().items()}
        if stage in WHOLLY_CLOSED:
            assert {place for place, _ in pages.items() ^ before.items()} == set(), stage.__name__
        if stage is Story.the_closed_session:
            _pass_on_links(story, DMC)
            _check_the_dmc_has_only_coded_results(story)
        _check_blinded_people(story)
        _check_traces(traces())
    _pass_on_links(story, BLINDED)
    _check_blinded_people(story)

    story.final_unblinding()
    _pass_on_links(story, BLINDED)
    for name in BLINDED:
        story.people[name].crawl()
        assert _all_seen(story.people[name]) == IN_THE_FINAL_REPORT
    _check_blinded_people(story, released=story.final)
    _check_traces(written := traces())

    # The search has not been looking at nothing.
    assert _all_seen(story.independent) == IN_THE_FINAL_REPORT | {"stray", "session"}
    assert _all_seen(story.chair) == IN_THE_FINAL_REPORT | {"session", "code"}
    for ending in (".pdf", ".docx", ".xlsx", ".zip"):
        files = [answer for _, answer in story.blinded.received if f"{ending}\"'" in answer.partition("\n")[0]]
        assert any("open" in markers_in(answer) for answer in files), ending
    assert written["log"].count("stopped with ValueError") == 4
    assert "Something is ready" in written["e-mail"]
    assert set(map(repr, story.messages)) == {repr(({"retry": False},))}
    assert "Revealed the code" in written["audit_entry"]
    [key] = Allocation.objects.get().file_keys.values()
    assert key in written["files"]
    assert markers_in(storage.read(key)) == {"arm", "kit", "undeclared"}


def _pass_on_links(story, names):
    """As when an e-mail is forwarded: each tries every address that is open to a closed role."""
    addresses = {*story.independent.crawl(), *story.chair.crawl()}
    addresses = {each for each in addresses if "/parts/" not in each or each.endswith(SAMPLE_OF_PARTS)}
    for name in names:
        answers = {story.people[name].get(address).status_code for address in addresses}
        assert answers == {200, 403, 404}


def _check_the_dmc_has_only_coded_results(story):
    for name in DMC:
        assert _all_seen(story.people[name]) == {"open", "closed", "session", "code"}


def _check_blinded_people(story, released=None):
    dummies = set(Run.objects.filter(view="dummy").values_list("pk", flat=True))
    for name in BLINDED:
        for route, answer in story.people[name].received:
            run, allowed = route.kwargs.get("run_id"), {"open"}
            if run and run == released:
                allowed = IN_THE_FINAL_REPORT
            elif name == "trial_statistician" and (run in dummies or route.url_name in ("extract", "upload-extract")):
                allowed = {"open", "closed", "arm"}
            elif name == "trial_statistician" and "plan_id" in route.kwargs:
                allowed = {"arm"}
            assert markers_in(answer) <= allowed, f"{name} at {route.url_name}"


def _check_traces(written):
    found = {place: markers for place, text in written.items() if (markers := markers_in(text))}
    assert found == {}


def _all_seen(person):
    return {marker for _, answer in person.received for marker in markers_in(answer)}


def _rows(table):
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)}")
        return repr([bytes(cell) if isinstance(cell, memoryview) else cell for row in cursor for cell in row])
