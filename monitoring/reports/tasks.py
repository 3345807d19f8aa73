"""Runs and documents on Celery. A message carries an id and nothing else."""

from functools import partial
from uuid import UUID

from celery import shared_task
from django.conf import settings
from django.db import transaction
from django.utils import timezone
from kombu.exceptions import OperationalError

from monitoring.logs import log_without_data
from monitoring.reports import documents, execution
from monitoring.reports.models import STALE_AFTER, Job, Run, Status


@shared_task(ignore_result=True)
def execute_run(run_id: str) -> None:
    execution.execute(run_id)


@shared_task(ignore_result=True)
def make_document(job_id: str) -> None:
    documents.make(job_id)


def enqueue(run_id: UUID) -> None:
    """The local worker needs no message: it watches the table."""
    if settings.USE_CELERY:
        transaction.on_commit(partial(_send, run_id))


def enqueue_job(job_id: UUID) -> None:
    if settings.USE_CELERY:
        transaction.on_commit(partial(_send_job, job_id))


def recover() -> None:
    """Send again the work whose worker has died, or whose message may be lost. A spare message does nothing."""
    waiting = Run.objects.filter(status=Status.QUEUED, queued_at__lt=timezone.now() - STALE_AFTER)
    for run_id in {*execution.requeue_stale(), *waiting.values_list("pk", flat=True)}:
        enqueue(run_id)
    wanted = Job.objects.filter(status=Status.QUEUED, queued_at__lt=timezone.now() - STALE_AFTER)
    for job_id in {*documents.requeue_stale(), *wanted.values_list("pk", flat=True)}:
        enqueue_job(job_id)


def _send(run_id: UUID) -> None:
    try:
        execute_run.delay(str(run_id))
    except OperationalError as error:
        # No worker will hear of the run, so it must not look as if it were waiting for one.
        log_without_data(f"Queueing run {run_id}", error)
        Run.objects.filter(pk=run_id, status=Status.QUEUED).update(status=Status.FAILED, ended_at=timezone.now())


def _send_job(job_id: UUID) -> None:
    try:
        make_document.delay(str(job_id))
    except OperationalError as error:
        log_without_data(f"Queueing document {job_id}", error)
        Job.objects.filter(pk=job_id, status=Status.QUEUED).update(status=Status.FAILED)
