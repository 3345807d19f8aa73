"""Which step a worker takes next. It chooses afresh after each, so a small run overtakes a large one."""

from bisect import bisect
from collections.abc import Container, Iterator
from datetime import timedelta
from uuid import UUID

from django.db.models import Q
from django.db.models.functions import Now

from monitoring.reports.models import Run, Status, Step

BANDS = [15 * 4**power for power in range(6)]
"""Seconds of work. A run yields to those in lower bands. They widen, since each change of run may cost a reading."""
BETWEEN_STEPS = timedelta(seconds=2)
"""A run is still attended this long after a sign of life, since its worker is probably about to take another step."""


def ready_steps(familiar: Container[UUID] = ()) -> Iterator[Step]:
    """The most deserving first. `familiar` are the runs whose data this worker has already read.

    A worker joins another's run only when none is unattended, because it must then read the same extract too.
    """
    in_hand = Q(status=Status.RUNNING) | Q(status=Status.FINISHED, heartbeat_at__gt=Now() - BETWEEN_STEPS)
    attended = set(Step.objects.filter(in_hand).values_list("run", flat=True))

    def rank(run: Run) -> tuple[object, ...]:
        is_anothers = run.pk in attended and run.pk not in familiar
        return is_anothers, bisect(BANDS, run.seconds_worked), run.outputs - run.outputs_done, run.queued_at

    runs = Run.objects.under_way().only("seconds_worked", "outputs", "outputs_done", "queued_at")
    for run in sorted(runs, key=rank):
        yield from ready_steps_of(run.pk)


def ready_steps_of(run_id: UUID) -> list[Step]:
    steps = list(Step.objects.filter(run=run_id).defer("built").order_by("place"))
    finished = {step.place for step in steps if step.status == Status.FINISHED}
    queued = [step for step in steps if step.status == Status.QUEUED]
    ready = [step for step in queued if finished.issuperset(step.needs)]
    # Outputs that draw on each other would otherwise wait for ever.
    is_stuck = not ready and len(finished) + len(queued) == len(steps)
    return queued[:1] if is_stuck else ready
