"""The local worker, for a server with no Redis: it takes runs straight from the database."""

import threading

from django.db import DatabaseError, connection

from monitoring.logs import log_without_data
from monitoring.reports import execution
from monitoring.reports.models import Run, Status

POLL_SECONDS = 0.5


def work(stop: threading.Event) -> None:
    """Carry out runs, oldest first, until `stop` is set."""
    while not stop.is_set():
        try:
            busy = work_once()
        except DatabaseError as error:
            log_without_data("The worker's poll", error)
            connection.close()
            busy = False
        if not busy:
            stop.wait(POLL_SECONDS)
    connection.close()


def work_once() -> bool:
    """Whether there was a run to carry out."""
    execution.requeue_stale()
    run = Run.objects.filter(status=Status.QUEUED).order_by("queued_at").first()
    if run:
        execution.execute(run.pk)
    return run is not None
