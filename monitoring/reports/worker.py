"""The local worker, for a server with no Redis: it takes its work straight from the database."""

import threading

from django.db import DatabaseError, connection

from monitoring.logs import log_without_data
from monitoring.reports import documents, execution
from monitoring.reports.models import Job, Run, Status

POLL_SECONDS = 0.5


def work(stop: threading.Event) -> None:
    """Make documents and carry out runs, oldest first, until `stop` is set."""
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
    """Whether there was anything to do. Documents come first, since someone is waiting for each."""
    execution.requeue_stale()
    documents.requeue_stale()
    if job := Job.objects.filter(status=Status.QUEUED).order_by("queued_at").first():
        documents.make(job.pk)
        return True
    run = Run.objects.filter(status=Status.QUEUED).order_by("queued_at").first()
    if run:
        execution.execute(run.pk)
    return run is not None
