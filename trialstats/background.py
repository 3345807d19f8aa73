"""What goes on beside the web server so that runs get done."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.conf import settings
from django.db import Error, connection

from monitoring.logs import log_without_data

LOCAL_WORKERS = min(2, os.cpu_count() or 1)
GRACE_SECONDS = 5
RESTART_SECONDS = 2

log = logging.getLogger(__name__)


@contextmanager
def running() -> Iterator[None]:
    stop = threading.Event()
    duties = [_recover_runs] if settings.USE_CELERY else [_keep_a_worker] * LOCAL_WORKERS
    threads = [threading.Thread(target=duty, args=[stop], daemon=True) for duty in duties]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stop.set()
        for thread in threads:
            thread.join()


def work_locally() -> None:
    """Take runs from the database until interrupted or terminated."""
    from monitoring.reports import worker

    # Unwinding hands back the step in hand, which would otherwise wait until this worker was given up for dead.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    worker.work(threading.Event())


def _keep_a_worker(stop: threading.Event) -> None:
    """The worker has its own process, so a heavy run neither slows the pages nor takes the server down with it."""
    while not stop.is_set():
        worker = multiprocessing.get_context("spawn").Process(target=_work_for_the_server)
        worker.start()
        while worker.is_alive() and not stop.is_set():
            stop.wait(0.5)
        worker.terminate()
        worker.join(GRACE_SECONDS)
        worker.kill()
        if not stop.wait(RESTART_SECONDS):
            log.warning("A local worker ended with status %s, and is being started again.", worker.exitcode)


def _work_for_the_server() -> None:
    # Ctrl+C reaches every process of the terminal; the server decides when this one ends.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    django.setup()
    work_locally()


def _end_with_the_server() -> None:
    """Even a server that is killed outright leaves no worker behind."""
    if server := multiprocessing.parent_process():
        server.join()
        os.kill(os.getpid(), signal.SIGTERM)


def _recover_runs(stop: threading.Event) -> None:
    """Celery does not send a task again when its worker dies, so the server watches the runs' heartbeats."""
    from monitoring.reports import claims, tasks

    while not stop.is_set():
        try:
            tasks.recover()
        except Error as error:
            log_without_data("The search for abandoned runs", error)
        connection.close()
        stop.wait(claims.LOST_AFTER.total_seconds() / 6)
