from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from analyses.blinding import View
from monitoring import storage
from monitoring.access.rules import Hidden, Refusal
from monitoring.audit.models import Entry
from monitoring.reports import actions, execution, worker
from monitoring.reports.models import Cause, Run, Status, Step
from monitoring.reports.runner import Runner
from tests.monitoring.life_cycle.conduct import locked_first_and_audited
from tests.monitoring.reports.steps import claim_next, ending, take_steps
from trialstats import environment
from trialstats.commands import CommandError


def press(client, route, run):
    with locked_first_and_audited(route):
        response = client.post(reverse(route, args=[run.pk]))
    return client.get(response.url)


@pytest.mark.parametrize("before", range(4))
def test_a_cancelled_run_stays_so_and_leaves_nothing(before, cast, queued, files, django_capture_on_commit_callbacks):
    stored = files()
    take_steps(before)
    in_hand = claim_next()
    actions.cancel_run(cast.independent_statistician, queued)
    with django_capture_on_commit_callbacks(execute=True):
        execution.carry_out(in_hand, Runner())
    assert (ending(queued), worker.work_once()) == ((Status.CANCELLED, ""), False)
    assert (Step.objects.count(), files()) == (0, stored)


def test_results_stored_just_after_cancelling_are_removed(
    cast, queued, monkeypatch, django_capture_on_commit_callbacks
):
    def overtaken(key, content, write=storage.write_once):
        actions.cancel_run(cast.independent_statistician, queued)
        write(key, content)

    monkeypatch.setattr(storage, "write_once", overtaken)
    with django_capture_on_commit_callbacks(execute=True):
        worker.work_once()
    assert (ending(queued), storage.exists(queued.results_key)) == ((Status.CANCELLED, ""), False)


@pytest.mark.parametrize("view", [View.OPEN, View.CODED])
def test_cancelling_and_retrying_twice_each_happen_once(view, cast, plan, extract, client_of):
    author = cast.independent_statistician
    run, client = actions.start_run(author, plan, extract, view), client_of(author)
    assert "Cancel run" in client.get(run.get_absolute_url()).text
    assert all("was cancelled" in press(client, "cancel-run", run).text for _ in range(2))
    assert [entry.closed for entry in Entry.objects.all() if "Cancelled a run" in entry.sentence] == [view.is_closed]
    assert all("Waiting for a worker" in press(client, "retry-run", run).text for _ in range(2))
    assert list(Run.objects.values_list("status", "view")) == [(Status.QUEUED, view), (Status.CANCELLED, view)]


def test_a_finished_run_is_neither_cancelled_nor_retried(cast, ran):
    run = ran(released=True)
    for action in (actions.cancel_run, actions.retry_run):
        with pytest.raises(Refusal):
            action(cast.independent_statistician, run)
    assert Run.objects.get().results().participants == 6


def test_a_blinded_statistician_controls_only_what_they_could_start(cast, plan, extract, queued):
    with pytest.raises(Hidden):
        actions.cancel_run(cast.trial_statistician, queued)
    anothers = actions.start_run(cast.independent_statistician, plan, extract, View.OPEN)
    actions.cancel_run(cast.trial_statistician, anothers)
    assert (ending(queued), ending(anothers)) == ((Status.QUEUED, ""), (Status.CANCELLED, ""))


def test_the_limit_counts_work_across_steps_and_the_page_says_so(cast, queued, settings, client_of):
    take_steps(2)
    queued.refresh_from_db()
    settings.RUN_TIME_LIMIT = timedelta(seconds=queued.seconds_worked * 0.99)
    assert (take_steps(2), ending(queued)) == (1, (Status.FAILED, Cause.TIME_LIMIT))
    page = client_of(cast.independent_statistician).get(queued.get_absolute_url()).text
    assert ("time limit" in page, "Run again" in page) == (True, True)


def test_waiting_for_a_worker_does_not_count(queued, settings):
    Run.objects.update(queued_at=timezone.now() - 2 * settings.RUN_TIME_LIMIT)
    worker.work_once()
    assert ending(queued) == (Status.FINISHED, "")


@pytest.mark.parametrize("minutes", ["0", "-1", "nan", "inf", "an hour", "1.2.3", ".", "9" * 30])
def test_a_limit_that_makes_no_sense_is_explained(minutes, monkeypatch):
    monkeypatch.setenv("TRIALSTATS_RUN_MINUTES", minutes)
    with pytest.raises(CommandError, match="TRIALSTATS_RUN_MINUTES must be a number above 0"):
        environment.run_time_limit()
