"""A worker takes its work from the database, whether Celery wakes it or it polls."""

import threading
from collections import deque
from contextlib import closing
from itertools import chain, islice
from uuid import UUID

from django.db import Error, connection

from monitoring.logs import log_without_data
from monitoring.reports import calculations, claims, documents, execution, schedule
from monitoring.reports.models import Job, Status, Step
from monitoring.reports.runner import Runner, SeparateRunner

POLL_SECONDS = 0.5


class Worker:
    def __init__(self, runner: Runner) -> None:
        self._runner = runner
        self._familiar: deque[UUID] = deque(maxlen=calculations.MOST_HELD)

    def take_next(self) -> bool:
        """Whether there was anything to do. Documents come first, since someone is waiting for each."""
        if job := next(filter(claims.take, Job.objects.filter(status=Status.QUEUED).order_by("queued_at")), None):
            documents.make(job, self._runner)
        elif step := next(filter(claims.take, schedule.ready_steps(self._familiar)), None):
            if step.kind != Step.Kind.OUTLINE and step.run_id not in self._familiar:
                self._familiar.append(step.run_id)
            execution.carry_out(step, self._runner)
        else:
            return False
        return True


def has_work_for(workers: int) -> bool:
    waiting = chain(Job.objects.filter(status=Status.QUEUED)[:workers], schedule.ready_steps())
    return len(list(islice(waiting, workers))) == workers


def recover() -> None:
    execution.recover()
    documents.recover()


def work(stop: threading.Event) -> None:
    """The local worker, for a server with no Redis."""
    with closing(SeparateRunner()) as runner:
        worker = Worker(runner)
        runner.start()
        while not stop.is_set():
            try:
                recover()
                busy = worker.take_next()
            except Error as error:
                log_without_data("The worker's poll", error)
                connection.close()
                busy = False
            if not busy:
                stop.wait(POLL_SECONDS)
    connection.close()


def work_once() -> bool:
    """Does all that is waiting, in the caller's own process. Returns whether there was anything."""
    recover()
    return bool(list(iter(Worker(Runner()).take_next, False)))
