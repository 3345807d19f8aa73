"""Taking runs forward a step at a time."""

from itertools import islice

from monitoring.reports import claims, execution, schedule, worker
from monitoring.reports.models import Run
from monitoring.reports.runner import Runner


def take_steps(most):
    """Returns how many there were."""
    return len(list(islice(iter(worker.Worker(Runner()).take_next, False), most)))


def execute(run_id):
    """Takes every step of one run that no worker has, and leaves other runs waiting."""
    while ready := schedule.ready_steps_of(run_id):
        if claims.take(ready[0]):
            execution.carry_out(ready[0], Runner())


def claim_next():
    return next(filter(claims.take, schedule.ready_steps()))


def ending(run):
    return Run.objects.values_list("status", "cause").get(pk=run.pk)
