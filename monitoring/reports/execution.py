"""Carrying out a run, a step at a time: its outline, then each output, then their assembly into results."""

import logging
import time
from collections.abc import Callable
from functools import partial
from hashlib import sha256
from typing import TypeVar

from django.conf import settings
from django.db import transaction
from django.db.models import F

from analyses.blinding import Access, View
from analyses.problems import Fault
from monitoring import storage
from monitoring.access import rules
from monitoring.datasets.findings import Findings
from monitoring.reports import calculations, claims, endings
from monitoring.reports.attempts import attempt, inputs_of, lose
from monitoring.reports.models import Cause, Run, Status, Step
from monitoring.reports.runner import Runner

T = TypeVar("T")

log = logging.getLogger(__name__)


def carry_out(step: Step, runner: Runner) -> None:
    """Of a step that the caller has claimed."""
    with attempt(step, partial(endings.fail, step)):
        run, clock = step.run, _Clock(step)
        Run.objects.filter(pk=run.pk, status=Status.QUEUED).update(status=Status.RUNNING)
        if not rules.start_run.allows(run.started_by, run.trial, View(run.view)):
            endings.fail(step, Cause.ROLE_ENDED)
        elif clock.in_time():
            with claims.beating(step, clock.in_time, runner.interrupt):
                record = _calculate(step, runner)
            claims.patiently(clock.charge)
            claims.patiently(record)


def recover() -> None:
    """Gives the steps whose worker has died another attempt, or fails their runs."""
    for step in claims.lost(Step.objects.defer("built")):
        lose(step, "its worker fell silent", partial(endings.fail, step))


class _Clock:
    """Counts a step's time against its run's limit. Time spent waiting for a worker does not count."""

    def __init__(self, step: Step) -> None:
        self._step, self._charged_to = step, time.monotonic()
        self._run = Run.objects.under_way().filter(pk=step.run_id)

    def charge(self) -> None:
        now = time.monotonic()
        self._run.update(seconds_worked=F("seconds_worked") + (now - self._charged_to))
        self._charged_to = now

    def in_time(self) -> bool:
        """Fails the run if it is not."""
        self.charge()
        if is_late := self._run.filter(seconds_worked__gt=settings.RUN_TIME_LIMIT.total_seconds()).exists():
            log.warning("%s reached the time limit.", self._step)
            endings.fail(self._step, Cause.TIME_LIMIT)
        return not is_late


def _calculate(step: Step, runner: Runner) -> Callable[[], None]:
    """Returns how to record what came of it, which can be repeated if the database does not answer."""
    run = step.run
    outputs = Step.objects.filter(run=run, place__in=step.needs, status=Status.FINISHED).order_by("place")
    needed = list(outputs.values_list("built", flat=True))
    try:
        if step.kind == Step.Kind.OUTLINE:
            return partial(_add_steps, step, runner.call(calculations.outline, inputs_of(run)))
        if step.kind == Step.Kind.OUTPUT:
            built = _with_data(run, runner, lambda: runner.call(calculations.build, run.pk, step.place, needed))
            return partial(_keep_output, step, built)
        results = _with_data(run, runner, lambda: runner.call(calculations.assemble, run.pk, needed))
    except calculations.MixedSoftware:
        return partial(endings.fail, step, Cause.MIXED_SOFTWARE)
    except Fault as fault:
        findings = Findings(problems=fault.problems)
        if run.view == View.DUMMY:
            findings = findings.within({Access.OPEN, Access.CLOSED})
        return partial(endings.fail, step, None, findings.model_dump_json())
    # An earlier attempt may have stored them. A file is never replaced, so a late worker cannot spoil a digest.
    storage.write_once(run.results_key, results)
    return partial(endings.finish, step, sha256(storage.read_bytes(run.results_key)).hexdigest())


def _with_data(run: Run, runner: Runner, calculate: Callable[[], T | None]) -> T:
    while (answer := calculate()) is None:
        with run.extract.as_folder(run.allocation) as folder:
            runner.call(calculations.read, run.pk, inputs_of(run), folder)
    return answer


@transaction.atomic
def _add_steps(step: Step, outline: list[list[int]]) -> None:
    if not endings.lock(step):
        return
    run, count = step.run, len(outline)
    claims.ours(step).delete()
    steps = [Step(run=run, kind=Step.Kind.OUTPUT, place=place, needs=needs) for place, needs in enumerate(outline)]
    Step.objects.bulk_create([*steps, Step(run=run, kind=Step.Kind.ASSEMBLY, place=count, needs=list(range(count)))])
    Run.objects.filter(pk=run.pk).update(outputs=count)


@transaction.atomic
def _keep_output(step: Step, built: str) -> None:
    if endings.lock(step):
        claims.ours(step).update(status=Status.FINISHED, built=built)
        Run.objects.filter(pk=step.run_id).update(outputs_done=F("outputs_done") + 1)
