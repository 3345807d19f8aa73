"""Taking runs forward a step at a time."""

from itertools import islice

from monitoring.reports import claims, schedule, worker
from monitoring.reports.models import Run
from monitoring.reports.runner import Runner


def take_steps(most):
    """Returns how many there were."""
    return len(list(islice(iter(worker.Worker(Runner()).take_next, False), most)))


def claim_next():
    return next(filter(claims.take, schedule.ready_steps()))


def ending(run):
    return Run.objects.values_list("status", "cause").get(pk=run.pk)
