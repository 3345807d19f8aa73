"""One attempt at a step or a job, and what follows from each way in which it can go wrong."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import Error

from analyses.blinding import View
from analyses.extract.unpacking import NO_ROOM
from monitoring.logs import log_without_data
from monitoring.reports import claims
from monitoring.reports.calculations import Inputs
from monitoring.reports.models import Cause, Run, Work
from monitoring.reports.runner import Crashed, Died

log = logging.getLogger(__name__)


@contextmanager
def attempt(work: Work, fail: Callable[[Cause], None]) -> Iterator[None]:
    """A fault in the machinery earns another attempt. One in the work would only happen again."""
    try:
        yield
    except Died as death:
        why = str(death)
        claims.patiently(lambda: lose(work, why, fail))
    except Error as error:
        log_without_data(str(work), error)
        claims.patiently(lambda: lose(work, "the database did not answer", fail))
    except Crashed as crash:
        log.error("%s %s", work, crash)
        claims.patiently(lambda: fail(Cause.DEFECT))
    except Exception as error:
        log_without_data(str(work), error)
        cause = Cause.DISK_FULL if isinstance(error, OSError) and error.errno in NO_ROOM else Cause.DEFECT
        claims.patiently(lambda: fail(cause))
    except BaseException:
        claims.hand_back(work)
        raise


def lose(work: Work, why: str, fail: Callable[[Cause], None]) -> None:
    if claims.ours(work).exists() and not claims.requeue(work, why):
        fail(Cause.WORKER_LOST)


def inputs_of(run: Run) -> Inputs:
    return Inputs(run.plan_version.text, run.plan_version.file_name, View(run.view), run.extract.cutoff, run.code())
