"""Carrying out a run. Celery and the local worker both call `execute`."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from uuid import UUID

from django.db import DatabaseError, connection
from django.db.models import F, QuerySet
from django.utils import timezone

from analyses.blinding import Access, View
from analyses.problems import Fault, Problem
from analyses.results import Results
from monitoring import storage
from monitoring.access import rules
from monitoring.datasets.findings import Findings
from monitoring.logs import log_without_data
from monitoring.reports.models import HEARTBEAT, Job, Run, Status

MOST_ATTEMPTS = 3


def execute(run_id: UUID | str) -> None:
    """Safe to call twice, or from two machines: only the caller that claims the run does anything."""
    run = _claim(run_id)
    if run is None:
        return
    with heartbeat(_while_ours(run)):
        try:
            status = _attempt(run)
        except Exception as error:
            log_without_data(f"Run {run.pk}", error)
            status = Status.FAILED
    _while_ours(run).update(
        status=status, results_digest=run.results_digest, digest=run.digest, ended_at=timezone.now()
    )


def requeue_stale() -> list[UUID]:
    """Give runs whose worker has died another attempt, or fail them. Returns those that are queued again."""
    requeued = []
    for run_id, attempts in list(Run.objects.stale().values_list("pk", "attempts")):
        run = Run.objects.stale().filter(pk=run_id, attempts=attempts)
        if attempts >= MOST_ATTEMPTS:
            run.update(status=Status.FAILED, ended_at=timezone.now())
        elif run.update(status=Status.QUEUED, steps_done=0):
            requeued.append(run_id)
    return requeued


def _claim(run_id: UUID | str) -> Run | None:
    run = Run.objects.filter(pk=run_id, status=Status.QUEUED).first()
    if run is None:
        return None
    unclaimed = Run.objects.filter(pk=run_id, status=Status.QUEUED, attempts=run.attempts)
    if not unclaimed.update(status=Status.RUNNING, attempts=F("attempts") + 1, heartbeat_at=timezone.now()):
        return None
    run.attempts += 1
    return run


def _while_ours(run: Run) -> QuerySet[Run]:
    """Empty once the run has been taken from this worker."""
    return Run.objects.filter(pk=run.pk, status=Status.RUNNING, attempts=run.attempts)


def _attempt(run: Run) -> Status:
    try:
        results = _analyse_for_its_starter(run)
    except Fault as fault:
        findings = Findings(problems=fault.problems)
        if run.view == View.DUMMY:
            findings = findings.within({Access.OPEN, Access.CLOSED})
        storage.write(run.failure_key, findings.model_dump_json())
        return Status.FAILED
    text = results.model_dump_json()
    storage.write(run.results_key, text)
    run.results_digest = sha256(text.encode()).hexdigest()
    run.digest = run.digest_with([])
    return Status.FINISHED


def _analyse_for_its_starter(run: Run) -> Results:
    def progress(done: int, total: int) -> None:
        _while_ours(run).update(steps_done=done, steps=total)

    if not rules.start_run.allows(run.started_by, run.trial, View(run.view)):
        raise Fault([Problem(file="", message="The person who started this run no longer has the role it needs.")])
    return analyse(run, progress)


def analyse(run: Run, progress: Callable[[int, int], None] | None = None) -> Results:
    from analyses import engine

    plan, code = run.plan_version.load(), run.code()
    with run.extract.as_folder(run.allocation) as folder:
        return engine.run(plan, folder, View(run.view), cutoff=run.extract.cutoff, progress=progress, code=code)


@contextmanager
def heartbeat(claimed: QuerySet[Run] | QuerySet[Job]) -> Iterator[None]:
    """Beats from its own thread, so that one slow model is not mistaken for a dead worker."""
    done = threading.Event()

    def beat() -> None:
        while not done.wait(HEARTBEAT.total_seconds()):
            with suppress(DatabaseError):
                claimed.update(heartbeat_at=timezone.now())
            connection.close()

    thread = threading.Thread(target=beat, name="heartbeat", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
