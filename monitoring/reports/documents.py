"""Files that take too long for a request: a worker makes them, and they are stored encrypted.

That the file is in storage is what makes a document ready. A `Job` is only the wish for one, and goes when it is met.
"""

from io import BytesIO
from uuid import UUID
from zipfile import ZIP_DEFLATED, ZipFile

from django.db.models import F
from django.utils import timezone

from analyses.blinding import View
from analyses.report.formats import FORMATS
from monitoring import storage
from monitoring.logs import log_without_data
from monitoring.reports.edition import Edition
from monitoring.reports.execution import MOST_ATTEMPTS, heartbeat
from monitoring.reports.models import Job, Run, Status

DERIVED_DATA = "derived-data.zip"


def stored(run: Run, file: str) -> bytes | None:
    """Never one that was made before the latest commentary, release or correction."""
    try:
        return storage.read_bytes(_data_key(run) if file == DERIVED_DATA else Edition.of(run).key(file))
    except FileNotFoundError:
        return None


def make(job_id: UUID | str) -> None:
    """Safe to call twice, or from two machines: only the caller that claims the job does anything."""
    job = Job.objects.filter(pk=job_id, status=Status.QUEUED).first()
    if job is None:
        return
    unclaimed = Job.objects.filter(pk=job_id, status=Status.QUEUED, attempts=job.attempts)
    if not unclaimed.update(status=Status.RUNNING, attempts=F("attempts") + 1, heartbeat_at=timezone.now()):
        return
    ours = Job.objects.filter(pk=job_id, status=Status.RUNNING, attempts=job.attempts + 1)
    try:
        with heartbeat(ours):
            _store(job.run, job.file)
    except Exception as error:
        log_without_data(f"Making {job.file} of report {job.run_id}", error)
        ours.update(status=Status.FAILED)
    else:
        ours.delete()


def requeue_stale() -> list[UUID]:
    """Give jobs whose worker has died another attempt, or fail them. Returns those that are queued again."""
    stale = list(Job.objects.stale().values_list("pk", "attempts"))
    for job_id, attempts in stale:
        status = Status.QUEUED if attempts < MOST_ATTEMPTS else Status.FAILED
        Job.objects.stale().filter(pk=job_id, attempts=attempts).update(status=status)
    return [job_id for job_id, attempts in stale if attempts < MOST_ATTEMPTS]


def _store(run: Run, file: str) -> None:
    if file == DERIVED_DATA:
        storage.write_once(_data_key(run), _derived_data(run))
    else:
        edition = Edition.of(run)
        edition.keep(file, FORMATS[file.removeprefix("report.")].render(edition.results()))


def _data_key(run: Run) -> str:
    return f"runs/{run.pk}/{DERIVED_DATA}"


def _derived_data(run: Run) -> bytes:
    from analyses import engine

    with run.extract.as_folder(run.allocation) as folder:
        files = engine.derived_files(run.plan_version.load(), folder, View(run.view), run.extract.cutoff, run.code())
    archive = BytesIO()
    with ZipFile(archive, "w", ZIP_DEFLATED) as zipped:
        for name, text in files.items():
            # A table that has left its archive must still say what it is.
            zipped.writestr(f"{run.data_mark}-{name}", text)
    return archive.getvalue()
