import pytest
from django.utils import timezone
from kombu.exceptions import OperationalError

from analyses import engine
from analyses.blinding import View
from monitoring.access import actions as access
from monitoring.access.models import Membership
from monitoring.reports import actions, execution, tasks, worker
from monitoring.reports.models import STALE_AFTER, Run, Status
from tests.monitoring import example


@pytest.fixture
def queued(cast, plan, extract):
    return actions.start_run(cast.independent_statistician, plan, extract, View.UNBLINDED)


@pytest.fixture
def sent(settings, monkeypatch):
    settings.USE_CELERY, messages = True, []
    monkeypatch.setattr(tasks.execute_run, "delay", lambda *arguments: messages.append(arguments))
    return messages


def abandon(attempts):
    Run.objects.update(status=Status.RUNNING, attempts=attempts, heartbeat_at=timezone.now() - STALE_AFTER)


def test_the_worker_runs_a_run_once(queued):
    assert [worker.work_once(), worker.work_once()] == [True, False]
    execution.execute(queued.pk)
    run = Run.objects.get()
    assert (run.status, run.attempts, run.steps_done, run.steps) == (Status.FINISHED, 1, 2, 2)
    assert (run.results().participants, run.results().cutoff) == (6, example.CUTOFF)


def test_a_dead_workers_run_is_tried_again(queued):
    abandon(attempts=1)
    worker.work_once()
    assert Run.objects.values_list("status", "attempts").get() == (Status.FINISHED, 2)


def test_a_run_that_keeps_killing_its_worker_fails(queued):
    abandon(attempts=execution.MOST_ATTEMPTS)
    assert not worker.work_once()
    assert Run.objects.get().status == Status.FAILED


def test_a_worker_that_was_given_up_for_dead_cannot_finish_the_run(queued, monkeypatch):
    def overtaken(*arguments, run=engine.run, **options):
        Run.objects.update(attempts=2)
        return run(*arguments, **options)

    monkeypatch.setattr(engine, "run", overtaken)
    execution.execute(queued.pk)
    assert Run.objects.get().status == Status.RUNNING


def test_a_crash_fails_the_run_and_logs_no_data(queued, monkeypatch, caplog):
    def crash(*_, **__):
        raise ValueError(example.SECRETS[0])

    monkeypatch.setattr(engine, "run", crash)
    execution.execute(queued.pk)
    assert Run.objects.get().status == Status.FAILED
    assert str(queued.pk) in caplog.text
    assert example.SECRETS[0] not in caplog.text


def test_a_run_fails_if_its_author_has_lost_their_role(cast, queued):
    access.end_role(cast.coordinator, Membership.objects.get(user=cast.independent_statistician))
    execution.execute(queued.pk)
    assert "no longer has the role" in Run.objects.get().failure().problems[0].message


def test_celery_is_sent_only_the_id_and_only_on_commit(cast, plan, extract, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        run = actions.start_run(cast.trial_statistician, plan, extract, View.OPEN)
        assert sent == []
    assert sent == [(str(run.pk),)]


def test_a_lost_message_is_sent_again(queued, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        tasks.recover()
        Run.objects.update(queued_at=timezone.now() - STALE_AFTER)
        tasks.recover()
    assert sent == [(str(queued.pk),)]


def test_a_run_fails_when_the_queue_is_down(queued, sent, monkeypatch, django_capture_on_commit_callbacks):
    def down(_):
        raise OperationalError

    monkeypatch.setattr(tasks.execute_run, "delay", down)
    with django_capture_on_commit_callbacks(execute=True):
        tasks.enqueue(queued.pk)
    assert Run.objects.get().status == Status.FAILED
