"""Whose a step or a job is. A worker claims it, shows signs of life, and loses it by falling silent."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import TypeVar
from uuid import uuid4

from django.db import Error, connection
from django.db.models import F, QuerySet
from django.db.models.functions import Now

from monitoring.reports.models import Status, Work

W = TypeVar("W", bound=Work)
T = TypeVar("T")

BEAT_SECONDS = 1.0
LOST_AFTER = timedelta(minutes=1)
"""By the database's clock, since the workers' may disagree."""
MOST_ATTEMPTS = 3

log = logging.getLogger(__name__)


def take(work: Work) -> bool:
    """Of any number of workers that try at once, one succeeds."""
    free = type(work)._default_manager.filter(pk=work.pk, status=Status.QUEUED, attempts=work.attempts)
    work.claim, work.attempts = uuid4(), work.attempts + 1
    return bool(free.update(status=Status.RUNNING, claim=work.claim, attempts=work.attempts, heartbeat_at=Now()))


def ours(work: W) -> QuerySet[W]:
    """Empty once the work has ended, or been taken from this worker."""
    return type(work)._default_manager.filter(pk=work.pk, status=Status.RUNNING, claim=work.claim)


def lost(works: QuerySet[W]) -> QuerySet[W]:
    return works.filter(status=Status.RUNNING, heartbeat_at__lt=Now() - LOST_AFTER)


def requeue(work: Work, why: str) -> bool:
    """False if it has had all its attempts."""
    log.warning("%s lost attempt %d of %d: %s.", work, work.attempts, MOST_ATTEMPTS, why)
    if work.attempts >= MOST_ATTEMPTS:
        return False
    ours(work).update(status=Status.QUEUED, claim=None)
    return True


def hand_back(work: Work) -> None:
    """When a worker is told to stop, which is no fault of the work's and so costs it no attempt."""
    with suppress(Error):
        ours(work).update(status=Status.QUEUED, claim=None, attempts=F("attempts") - 1)


@contextmanager
def beating(work: Work, in_time: Callable[[], bool], interrupt: Callable[[], None]) -> Iterator[None]:
    """Shows signs of life from its own thread, and interrupts work that is no longer ours or no longer in time."""
    done = threading.Event()

    def beat() -> None:
        while not done.wait(BEAT_SECONDS):
            try:
                if not (ours(work).update(heartbeat_at=Now()) and in_time()):
                    interrupt()
            except Error:
                connection.close()
        connection.close()

    thread = threading.Thread(target=beat, name="heartbeat", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def patiently(write: Callable[[], T]) -> T:
    """Outlasts a restart of the database. `write` must be safe to repeat, since a lost commit may have happened."""
    deadline = time.monotonic() + LOST_AFTER.total_seconds()
    while True:
        try:
            return write()
        except Error:
            if time.monotonic() > deadline:
                raise
            connection.close()
            time.sleep(BEAT_SECONDS)
