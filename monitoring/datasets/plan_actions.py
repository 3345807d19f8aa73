"""Every change to plans. A plan that is refused raises `Fault` and leaves nothing behind."""

from django.db import transaction
from django.utils import timezone

from analyses.problems import Fault
from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.datasets.amendments import sight_of
from monitoring.datasets.models import PlanVersion


class Overtaken(rules.Refusal):
    """A version was saved that the author has not seen."""

    def __init__(self, latest: PlanVersion) -> None:
        super().__init__(f"{latest.uploaded_by} saved {str(latest).lower()} while you were editing.")
        self.latest = latest


def add_plan(
    actor: User,
    trial: Trial,
    file_name: str,
    content: bytes,
    reason: str = "",
    *,
    closed: bool = False,
    supersedes: int | None = None,
) -> PlanVersion:
    """Giving the latest version again returns that version.

    `supersedes` is the number of the latest version of the same kind that the author knew of, or 0 for none.
    """
    from analyses import engine

    _require_author(actor, trial, closed)
    text = engine.decode_plan(content, file_name)
    if errors := [problem for problem in engine.check_plan(text, file_name) if problem.blocks]:
        raise Fault(errors)
    plan = engine.load_plan(text, file_name)
    with transaction.atomic():
        trial.lock()
        _require_author(actor, trial, closed)
        latest, shared = PlanVersion.series(trial, closed=closed).first(), trial.plan_versions.first()
        if closed and shared is None:
            raise rules.Refusal("A trial’s first plan version cannot be closed.")
        if latest and latest.text.splitlines() == text.splitlines():
            return latest
        if latest and supersedes not in (None, latest.number):
            raise Overtaken(latest)
        version = PlanVersion.objects.create(
            trial=trial,
            number=latest.number + 1 if latest else 1,
            closed=closed,
            follows=shared.number if shared else 0,
            file_name=file_name,
            text=text,
            sap_version=plan.trial.sap_version or "",
            uploaded_by=actor,
            reason=reason,
            author_sight=sight_of(actor, trial),
        )
        _record(actor, version, "Uploaded {}")
        return version


@transaction.atomic
def approve_plan(actor: User, version: PlanVersion) -> None:
    version.trial.lock()
    rules.see_plan_version.require(actor, version)
    rules.approve_plan.require(actor, version.trial)
    unapproved = PlanVersion.with_closed.filter(pk=version.pk, approved_at=None)
    if unapproved.update(approved_by=actor, approved_at=timezone.now()):
        _record(actor, version, "Approved what {} opens up")
    version.refresh_from_db()


@transaction.atomic
def sign_off_plan(actor: User, version: PlanVersion) -> None:
    """The first sign-off stands."""
    version.trial.lock()
    rules.see_plan_version.require(actor, version)
    rules.sign_off_plan.require(actor, version.trial)
    unsigned = PlanVersion.with_closed.filter(pk=version.pk, signed_off_at=None)
    if unsigned.update(signed_off_by=actor, signed_off_at=timezone.now()):
        _record(actor, version, "Signed off {}")
    version.refresh_from_db()


def _require_author(actor: User, trial: Trial, closed: bool) -> None:
    rules.prepare_data.require(actor, trial)
    if closed:
        rules.see_closed_plans.require(actor, trial)


def _record(actor: User, version: PlanVersion, sentence: str) -> None:
    record(actor, version.trial, Topic.PLAN, sentence.format(str(version).lower()), version, closed=version.closed)
