"""What people do to runs. Each action asks the rules and runs in one transaction."""

from django.db import transaction
from django.utils import timezone

from analyses.blinding import View
from monitoring.access import rules
from monitoring.access.models import User
from monitoring.access.rules import Refusal
from monitoring.datasets.models import Extract, PlanVersion
from monitoring.reports import tasks
from monitoring.reports.models import Run


@transaction.atomic
def start_run(actor: User, version: PlanVersion, extract: Extract, view: View) -> Run:
    """Pressing Run twice gives one run: an identical one that is still under way is returned."""
    trial = version.trial
    rules.start_run.require(actor, trial, view)
    if extract.trial != trial or not extract.is_accepted:
        raise rules.Hidden
    if not view.is_closed:
        _check_nothing_reopened(version, extract)
    trial.lock()
    if run := Run.objects.under_way().filter(plan_version=version, extract=extract, view=view).first():
        return run
    run = Run.objects.create(trial=trial, plan_version=version, extract=extract, view=view, started_by=actor)
    tasks.enqueue(run.pk)
    return run


@transaction.atomic
def release(actor: User, run: Run) -> None:
    """Releasing a second time changes nothing."""
    run.refresh_from_db(from_queryset=Run.objects.select_for_update())
    rules.release_report.require(actor, run)
    if not run.is_finished:
        raise Refusal("Only a finished report can be released.")
    if not run.is_released:
        run.released_by, run.released_at = actor, timezone.now()
        run.save()


def _check_nothing_reopened(version: PlanVersion, extract: Extract) -> None:
    """Approval looks back only: it cannot speak for a column that a later version restricted."""
    checked_with = extract.checked_with
    is_later = version.number > checked_with.number
    if is_later and version.approved_at:
        return
    if columns := version.loosens(checked_with):
        remedy = (
            "An independent statistician must approve it before it makes an open report from that extract."
            if is_later
            else f"Use version {checked_with.number} or a later one."
        )
        raise Refusal(
            f"{version} restricts these columns less than version {checked_with.number}, with which "
            f"extract {extract.number} was checked: {'; '.join(columns)}. {remedy}"
        )
