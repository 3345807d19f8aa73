"""The three ways in which a run ends. Whichever comes first stands, and removes the run's steps."""

from functools import partial

from django.db import transaction
from django.utils import timezone

from monitoring import storage
from monitoring.reports import claims
from monitoring.reports.models import Cause, Run, Status, Step


def finish(step: Step, results_digest: str) -> None:
    step.run.results_digest = results_digest
    _end(step.run, step, status=Status.FINISHED, results_digest=results_digest, digest=step.run.digest_with([]))


def fail(step: Step, cause: Cause | None, findings: str = "") -> None:
    _end(step.run, step, status=Status.FAILED, cause=cause or "", findings=findings)


def cancel(run: Run) -> bool:
    """False if it had already ended."""
    return _end(run, None, status=Status.CANCELLED)


def lock(step: Step) -> bool:
    """Whether the step is still this worker's. The run's row is always locked before a step's, to avoid deadlock."""
    run = Run.objects.under_way().select_for_update().filter(pk=step.run_id)
    return bool(run.values_list("pk")) and bool(claims.ours(step).select_for_update().values_list("pk"))


@transaction.atomic
def _end(run: Run, by: Step | None, **ending: object) -> bool:
    row = Run.objects.filter(pk=run.pk)
    ended = (by is None or lock(by)) and bool(row.under_way().update(ended_at=timezone.now(), **ending))
    if ended:
        Step.objects.filter(run=run).only("pk").delete()
    # Results may have been stored just before a run was cancelled, or just after.
    if row.filter(status__in=[Status.FAILED, Status.CANCELLED]).exists():
        transaction.on_commit(partial(storage.delete_all, f"runs/{run.pk}"), robust=True)
    return ended
