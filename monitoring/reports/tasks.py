"""Workers on Celery. A message only wakes one, so it does no harm if it comes twice, and little if it is lost."""

import time

from celery import shared_task
from celery.signals import worker_process_init
from django.conf import settings
from django.db import transaction
from kombu.exceptions import OperationalError

from monitoring.logs import log_without_data
from monitoring.reports import worker
from monitoring.reports.runner import SeparateRunner

TURN_SECONDS = 5
"""Celery stops a worker between tasks, so a task takes no new step after this long."""

_runner = SeparateRunner()
_worker = worker.Worker(_runner)


# Acknowledged late, or a busy worker would reserve the message that should wake an idle one.
@shared_task(ignore_result=True, acks_late=True)
def work() -> None:
    deadline, has_called = time.monotonic() + TURN_SECONDS, False
    while True:
        # Whoever wakes does the same, until all are busy or nothing is left.
        if not has_called and worker.has_work_for(2):
            has_called = True
            _send()
        if not _worker.take_next():
            return
        if time.monotonic() > deadline:
            _send()
            return


def call_a_worker() -> None:
    """A local worker needs no message: it polls."""
    if settings.USE_CELERY:
        transaction.on_commit(_send)


def recover() -> None:
    """Makes up for workers that have died, and for messages that were lost."""
    worker.recover()
    if worker.has_work_for(1):
        call_a_worker()


@worker_process_init.connect
def _get_ready(**_: object) -> None:
    _runner.start()


def _send() -> None:
    try:
        work.apply_async(retry=False)
    except OperationalError as error:
        # The work waits in the database, and `recover` calls again.
        log_without_data("Calling a worker", error)
