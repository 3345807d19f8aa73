"""Every change to plans and extracts. An upload that is refused raises `Fault` and leaves nothing behind."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils import timezone

from analyses.problems import Fault, Problem
from monitoring import storage
from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.datasets.file_names import name_problems
from monitoring.datasets.findings import Findings
from monitoring.datasets.models import Extract, PlanVersion


def add_plan(actor: User, trial: Trial, file_name: str, content: bytes) -> PlanVersion:
    """Uploading the latest version again returns that version."""
    from analyses import engine

    rules.prepare_data.require(actor, trial)
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise Fault([Problem(file=file_name, message="This is not UTF-8 text. Save the plan as UTF-8.")]) from None
    plan = engine.load_plan(text, file_name)
    with transaction.atomic():
        trial.lock()
        latest = trial.plan_versions.first()
        if latest and latest.text == text:
            return latest
        return trial.plan_versions.create(
            number=latest.number + 1 if latest else 1,
            file_name=file_name,
            text=text,
            sap_version=plan.trial.sap_version or "",
            uploaded_by=actor,
        )


@transaction.atomic
def approve_plan(actor: User, version: PlanVersion) -> None:
    rules.approve_plan.require(actor, version.trial)
    PlanVersion.objects.filter(pk=version.pk, approved_at=None).update(approved_by=actor, approved_at=timezone.now())
    version.refresh_from_db()


def upload_extract(actor: User, version: PlanVersion, files: "Sequence[File[Any]]", cutoff: date) -> Extract:
    """Check the files against a plan version, and hold them until the actor accepts or discards them."""
    from analyses import engine

    rules.prepare_data.require(actor, version.trial)
    _check_plan_is_trusted(actor, version)
    names = [file.name or "" for file in files]
    if problems := list(name_problems(names, engine.FILE_ENDINGS)):
        raise Fault(problems)
    extract = Extract(trial=version.trial, cutoff=cutoff, checked_with=version, file_names=names, uploaded_by=actor)
    try:
        for key, file in zip(extract.file_keys.values(), files, strict=True):
            storage.write(key, file)
        findings = _check(extract)
        # Refusing over a sealed finding would tell a blinded uploader that there is one.
        visible = findings.within(rules.clearance(actor, extract.trial))
        if visible.blocking:
            raise Fault(visible.problems)
        storage.write(extract.findings_key, findings.model_dump_json())
        extract.save()
    except BaseException:
        storage.delete_all(extract.prefix)
        raise
    return extract


@transaction.atomic
def accept_extract(actor: User, extract: Extract) -> None:
    trial = _lock_for_decision(actor, extract)
    if extract.is_accepted:
        return
    extract.number = Extract.objects.accepted().filter(trial=trial).count() + 1
    extract.save()
    if not trial.holds_data:
        trial.first_uploader = actor
        trial.save()


@transaction.atomic
def discard_extract(actor: User, extract: Extract) -> None:
    _lock_for_decision(actor, extract)
    if extract.is_accepted:
        raise rules.Refusal("An accepted extract is kept for good. Upload a new one to correct it.")
    transaction.on_commit(partial(storage.delete_all, extract.prefix))
    extract.delete()


def _check_plan_is_trusted(actor: User, version: PlanVersion) -> None:
    """Otherwise a blinded author could open up a column, and wait for the next extract to be stored under that plan."""
    if version.approved_at or version.uploaded_by == actor or not rules.approve_plan.allows(actor, version.trial):
        return
    if version.reopened():
        raise rules.Refusal(
            f"{version} restricts some columns less than before. Read it and approve it, or upload another version, "
            "before you upload an extract."
        )


def _lock_for_decision(actor: User, extract: Extract) -> Trial:
    trial = extract.trial
    trial.lock()
    try:
        extract.refresh_from_db()
    except Extract.DoesNotExist:
        raise rules.Hidden from None
    rules.decide_on_extract.require(actor, extract)
    return trial


def _check(extract: Extract) -> Findings:
    from analyses import engine

    with storage.as_folder(extract.file_keys) as folder:
        return Findings.model_validate(engine.check_extract(extract.checked_with.load(), folder, extract.cutoff))
