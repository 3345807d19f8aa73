"""Taking a trial's archive."""

from typing import IO
from zipfile import ZipFile

from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.text import slugify

from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.access.rules.blind import dmc_is_coded
from monitoring.archive import inputs, records, reports
from monitoring.archive.package import Package
from monitoring.archive.scope import Scope
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.meetings.models import AnalysisRequest, Minutes
from monitoring.reports.models import Run

FORMAT = 1


def take_archive(actor: User, trial: Trial, file: IO[bytes]) -> str:
    """Writes the zip, and gives its name. The trial is not locked meanwhile, which could be for minutes."""
    scope = Scope.of(actor, trial)
    released = reports.released_to(actor, trial)
    name = f"{slugify(trial.name)[:60] or 'trial'}-{timezone.localdate()}-{scope.mark}-archive"
    with ZipFile(file, "w") as zipped:
        package = Package(zipped, name)
        _fill(package, actor, trial, scope, released)
        digest = package.seal()
    with transaction.atomic():
        trial.lock()
        if Scope.of(actor, trial) != scope:
            raise rules.Refusal("What you may read changed while the archive was being made. Take it again.")
        sentence = f"Took the {scope.mark.lower()} archive, whose manifest has the SHA-256 {digest}"
        exposure = _exposure(trial, scope, released)
        record(actor, trial, Topic.DOWNLOAD, sentence, closed=scope.closed_activity, exposure=exposure)
    return f"{name}.zip"


def _fill(package: Package, actor: User, trial: Trial, scope: Scope, released: list[Run]) -> None:
    facts = {"trial": trial, "scope": scope, "taker": actor, "now": timezone.now(), "format": FORMAT}
    package.add("README.txt", render_to_string("archive/README.txt", facts))
    reports.add_reports(package, released, scope)
    if scope.plans:
        inputs.add_plans(package, actor, trial, scope)
        inputs.add_extracts(package, trial, scope)
    if scope.data:
        inputs.add_allocations(package, trial)
    records.add_people(package, trial)
    records.add_meetings(package, trial)
    if scope.closed_sessions:
        records.add_closed_sessions(package, trial)
    records.add_blind(package, trial, scope)
    records.add_audit_trail(package, trial, scope)


def _exposure(trial: Trial, scope: Scope, released: list[Run]) -> Exposure:
    """What is written in a closed session may quote its reports, so it counts as the view that the DMC reads."""
    shown = {run.exposure for run in released}
    if scope.closed_sessions and any(
        kind.objects.filter(meeting__trial=trial).exists() for kind in (Minutes, AnalysisRequest)
    ):
        shown.add(Exposure.CODED if dmc_is_coded(trial) else Exposure.UNBLINDED)
    if scope.data or Exposure.UNBLINDED in shown:
        return Exposure.UNBLINDED
    return Exposure.CODED if Exposure.CODED in shown else Exposure.NONE
