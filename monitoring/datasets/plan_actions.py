"""Every change to plans. A plan that is refused raises `Fault` and leaves nothing behind."""

from django.db import transaction
from django.utils import timezone

from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.datasets.amendments import sight_of
from monitoring.datasets.models import PlanVersion


def add_plan(actor: User, trial: Trial, file_name: str, content: bytes, reason: str = "") -> PlanVersion:
    """Uploading the latest version again returns that version."""
    from analyses import engine

    rules.prepare_data.require(actor, trial)
    text = engine.decode_plan(content, file_name)
    plan = engine.load_plan(text, file_name)
    with transaction.atomic():
        trial.lock()
        rules.prepare_data.require(actor, trial)
        latest = trial.plan_versions.first()
        if latest and latest.text == text:
            return latest
        version = trial.plan_versions.create(
            number=latest.number + 1 if latest else 1,
            file_name=file_name,
            text=text,
            sap_version=plan.trial.sap_version or "",
            uploaded_by=actor,
            reason=reason,
            author_sight=sight_of(actor, trial),
        )
        record(actor, trial, Topic.PLAN, f"Uploaded plan version {version.number}", version)
        return version


@transaction.atomic
def approve_plan(actor: User, version: PlanVersion) -> None:
    version.trial.lock()
    rules.approve_plan.require(actor, version.trial)
    unapproved = PlanVersion.objects.filter(pk=version.pk, approved_at=None)
    if unapproved.update(approved_by=actor, approved_at=timezone.now()):
        record(actor, version.trial, Topic.PLAN, f"Approved what plan version {version.number} opens up", version)
    version.refresh_from_db()


@transaction.atomic
def sign_off_plan(actor: User, version: PlanVersion) -> None:
    """The first sign-off stands."""
    version.trial.lock()
    rules.sign_off_plan.require(actor, version.trial)
    unsigned = PlanVersion.objects.filter(pk=version.pk, signed_off_at=None)
    if unsigned.update(signed_off_by=actor, signed_off_at=timezone.now()):
        record(actor, version.trial, Topic.PLAN, f"Signed off plan version {version.number}", version)
    version.refresh_from_db()
