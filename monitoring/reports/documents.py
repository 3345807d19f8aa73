"""Files that take too long for a request: a worker makes them, and they are stored encrypted.

That the file is in storage is what makes a document ready. A `Job` is only the wish for one, and goes when it is met.
"""

import time
from functools import partial

from django.conf import settings

from monitoring import storage
from monitoring.reports import calculations, claims
from monitoring.reports.attempts import attempt, inputs_of, lose
from monitoring.reports.edition import Edition
from monitoring.reports.models import Cause, Job, Run, Status
from monitoring.reports.runner import Runner

DERIVED_DATA = "derived-data.zip"


def stored(run: Run, file: str) -> bytes | None:
    """Never one that was made before the latest commentary, release or correction."""
    try:
        return storage.read_bytes(_data_key(run) if file == DERIVED_DATA else Edition.of(run).key(file))
    except FileNotFoundError:
        return None


def make(job: Job, runner: Runner) -> None:
    """Of a job that the caller has claimed."""
    started = time.monotonic()

    def in_time() -> bool:
        if is_late := time.monotonic() - started > settings.RUN_TIME_LIMIT.total_seconds():
            _fail(job, Cause.TIME_LIMIT)
        return not is_late

    with attempt(job, partial(_fail, job)):
        with claims.beating(job, in_time, runner.interrupt):
            _store(job.run, job.file, runner)
        claims.patiently(lambda: claims.ours(job).delete())


def recover() -> None:
    """Gives the jobs whose worker has died another attempt, or fails them."""
    for job in claims.lost(Job.objects.all()):
        lose(job, "its worker fell silent", partial(_fail, job))


def _fail(job: Job, cause: Cause) -> None:
    claims.ours(job).update(status=Status.FAILED, cause=cause)


def _store(run: Run, file: str, runner: Runner) -> None:
    if file == DERIVED_DATA:
        with run.extract.as_folder(run.allocation) as folder:
            archive = runner.call(calculations.derived_data, inputs_of(run), folder, run.data_mark)
        storage.write_once(_data_key(run), archive)
    else:
        edition = Edition.of(run)
        edition.keep(file, runner.call(calculations.document, edition.results(), file.removeprefix("report.")))


def _data_key(run: Run) -> str:
    return f"runs/{run.pk}/{DERIVED_DATA}"
