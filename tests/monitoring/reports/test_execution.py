"""Every run ends once, whatever happens to its workers, its queue or the database."""

import errno
from unittest.mock import Mock

import pytest
from django.db import OperationalError as DatabaseDown
from django.utils import timezone
from kombu.exceptions import OperationalError as QueueDown

from analyses import engine
from analyses.blinding import View
from monitoring import storage
from monitoring.access import actions as access
from monitoring.access.models import Membership
from monitoring.reports import actions, calculations, claims, endings, execution, tasks, worker
from monitoring.reports.models import Cause, Run, Status, Step
from monitoring.reports.runner import Runner
from tests.monitoring import example
from tests.monitoring.reports.steps import claim_next, ending, execute, take_steps

STEPS = 4
"""The outline, two outputs and the assembly."""


@pytest.fixture
def sent(settings, monkeypatch):
    settings.USE_CELERY, messages = True, []
    monkeypatch.setattr(tasks.work, "apply_async", lambda *arguments, **_: messages.append(arguments))
    monkeypatch.setattr(tasks, "_worker", worker.Worker(Runner()))
    return messages


def fall_silent():
    Step.objects.update(heartbeat_at=timezone.now() - 2 * claims.LOST_AFTER)


def test_the_worker_runs_a_run_once(queued):
    assert [worker.work_once(), worker.work_once()] == [True, False]
    run = Run.objects.get()
    assert (run.status, run.outputs_done, run.outputs, Step.objects.count()) == (Status.FINISHED, 2, 2, 0)
    assert (run.results().participants, run.results().cutoff) == (6, example.CUTOFF)


def test_of_two_workers_that_see_a_step_one_takes_it(queued):
    assert [claims.take(step) for step in (Step.objects.get(), Step.objects.get())] == [True, False]


def test_a_live_workers_step_is_left_alone(queued):
    claim_next()
    assert not worker.work_once()


@pytest.mark.parametrize("before", range(STEPS))
def test_a_dead_workers_step_is_taken_again_and_it_changes_nothing_if_it_comes_back(before, queued):
    take_steps(before)
    late = claim_next()
    fall_silent()
    worker.work_once()
    ended = Run.objects.values().get()
    execution.carry_out(late, Runner())
    endings.fail(late, Cause.DEFECT)
    assert Run.objects.values().get() == ended
    assert (Run.objects.get().results().participants, Step.objects.count()) == (6, 0)


@pytest.mark.parametrize("before", range(STEPS))
def test_a_worker_that_was_given_up_for_dead_cannot_record_a_step_that_another_has(before, queued):
    take_steps(before)
    late = claim_next()
    fall_silent()
    worker.recover()
    assert claim_next().pk == late.pk
    steps = list(Step.objects.values())
    execution.carry_out(late, Runner())
    endings.fail(late, Cause.DEFECT)
    assert (list(Step.objects.values()), Run.objects.get().is_under_way) == (steps, True)


def test_results_stored_by_a_worker_that_then_died_are_no_obstacle(queued, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(endings, "finish", lambda *_: None)
        worker.work_once()
    assert (storage.exists(queued.results_key), ending(queued)) == (True, (Status.RUNNING, ""))
    fall_silent()
    worker.work_once()
    assert Run.objects.get().results().participants == 6


def test_a_run_that_keeps_killing_its_worker_fails(queued):
    for _ in range(claims.MOST_ATTEMPTS):
        claim_next()
        fall_silent()
        worker.recover()
    assert (ending(queued), worker.work_once()) == ((Status.FAILED, Cause.WORKER_LOST), False)


def test_a_worker_that_is_told_to_stop_hands_its_step_back(queued, monkeypatch):
    monkeypatch.setattr(engine, "outline", Mock(side_effect=SystemExit))
    with pytest.raises(SystemExit):
        worker.work_once()
    assert Step.objects.values_list("status", "attempts").get() == (Status.QUEUED, 0)


@pytest.mark.parametrize("is_committed", [False, True])
@pytest.mark.parametrize("name", ["_add_steps", "_keep_output"])
def test_a_step_is_recorded_once_across_a_restart_of_the_database(name, is_committed, queued, monkeypatch):
    def cut_off(*arguments):
        if is_committed or not failures:
            record(*arguments)
        if failures:
            raise failures.pop()

    record, failures = getattr(execution, name), [DatabaseDown()]
    monkeypatch.setattr(execution, name, cut_off)
    monkeypatch.setattr(claims, "connection", Mock())
    assert take_steps(STEPS + 1) == STEPS
    assert (Run.objects.values_list("status", "outputs_done").get(), failures) == ((Status.FINISHED, 2), [])


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (ValueError(example.SECRETS[0]), Cause.DEFECT),
        (OSError(errno.ENOSPC, example.SECRETS[0]), Cause.DISK_FULL),
        (DatabaseDown(example.SECRETS[0]), Cause.WORKER_LOST),
    ],
)
def test_a_crash_fails_the_run_and_logs_no_data(error, cause, queued, monkeypatch, caplog):
    def crash(*_):
        raise error

    monkeypatch.setattr(engine, "cut", crash)
    execute(queued.pk)
    assert ending(queued) == (Status.FAILED, cause)
    assert str(queued.pk) in caplog.text
    assert example.SECRETS[0] not in caplog.text


def test_outputs_from_different_software_are_not_put_together(queued, monkeypatch):
    take_steps(2)
    monkeypatch.setattr(calculations, "_stamp", lambda: "upgraded\n")
    worker.work_once()
    assert ending(queued) == (Status.FAILED, Cause.MIXED_SOFTWARE)


def test_a_run_fails_if_its_author_has_lost_their_role(cast, queued):
    access.end_role(cast.coordinator, Membership.objects.get(user=cast.independent_statistician))
    execute(queued.pk)
    assert ending(queued) == (Status.FAILED, Cause.ROLE_ENDED)


def test_celery_is_sent_an_empty_message_on_commit(cast, plan, extract, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        actions.start_run(cast.trial_statistician, plan, extract, View.OPEN)
        assert sent == []
    assert sent == [()]


def test_a_task_that_stops_short_calls_another_and_a_spare_one_does_nothing(queued, sent, monkeypatch):
    monkeypatch.setattr(tasks, "TURN_SECONDS", -1)
    sent.append(())
    while sent:
        sent.pop()
        tasks.work()
    ended = Run.objects.values().get()
    tasks.work()
    assert (ended["status"], Run.objects.values().get(), sent) == (Status.FINISHED, ended, [])


def test_a_run_outlasts_a_queue_that_is_down(queued, sent, monkeypatch, django_capture_on_commit_callbacks):
    def down(**_):
        raise QueueDown

    with monkeypatch.context() as patch, django_capture_on_commit_callbacks(execute=True):
        patch.setattr(tasks.work, "apply_async", down)
        tasks.call_a_worker()
    with django_capture_on_commit_callbacks(execute=True):
        tasks.recover()
    assert (ending(queued), sent) == ((Status.QUEUED, ""), [()])
