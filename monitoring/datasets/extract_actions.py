"""Every change to extracts. An upload that is refused raises `Fault` and leaves nothing behind."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import Any

from django.core.files import File
from django.db import transaction
from django.urls import reverse

from analyses import limits
from analyses.blinding import Access
from analyses.problems import Fault, Problem
from monitoring import mail, scratch, storage
from monitoring.access import rules
from monitoring.access.models import Membership, Trial, User
from monitoring.access.roles import Role
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.datasets import checking, reopening, review
from monitoring.datasets.arrival import arriving
from monitoring.datasets.file_names import name_problems
from monitoring.datasets.findings import Refused
from monitoring.datasets.models import Allocation, Extract, PlanVersion, SealedUpload

TOO_LARGE = f"The files come to more than {limits.in_words(limits.EXTRACT_BYTES)}, which is the limit. Zip them."
_UNSEARCHED = Problem(
    file=checking.WHOLE,
    message="The search for sealed data did not finish, so it is not known whether the uploader had any in hand.",
    access=Access.SEALED,
    blocks=False,
)


def upload_extract(actor: User, version: PlanVersion, files: "Sequence[File[Any]]", cutoff: date) -> Extract:
    """Check the files against a plan version, and hold them until the actor accepts or discards them."""
    from analyses import engine

    rules.change_data.require(actor, version.trial)
    _check_plan_is_trusted(actor, version)
    names = [file.name or "" for file in files]
    if problems := list(name_problems(names, engine.FILE_ENDINGS)):
        raise Fault(problems)
    if sum(file.size or 0 for file in files) > limits.EXTRACT_BYTES:
        raise Fault([Problem(file=checking.WHOLE, message=TOO_LARGE)])
    extract = Extract(trial=version.trial, cutoff=cutoff, checked_with=version, file_names=names, uploaded_by=actor)
    with arriving(extract):
        _check_and_keep(actor, extract, files)
    return extract


@transaction.atomic
def accept_extract(actor: User, extract: Extract) -> None:
    trial = _lock_for_decision(actor, extract)
    if extract.is_accepted:
        return
    rules.change_data.require(actor, trial)
    extract.number = Extract.objects.accepted().filter(trial=trial).count() + 1
    extract.save()
    record(actor, trial, Topic.UPLOAD, f"Accepted extract {extract.number}", extract)
    if not _is_unblinded(actor, extract):
        # Its sealed findings have had no reader yet.
        _tell_independent_statisticians(trial, extract.get_absolute_url())
    if not trial.holds_data:
        trial.first_uploader = actor
        trial.save()


@transaction.atomic
def discard_extract(actor: User, extract: Extract) -> None:
    _lock_for_decision(actor, extract)
    if extract.is_accepted:
        raise rules.Refusal("An accepted extract is kept for good. Upload a new one to correct it.")
    transaction.on_commit(partial(storage.delete_all, extract.prefix))
    record(actor, extract.trial, Topic.UPLOAD, "Discarded an extract", extract, closed=_is_unblinded(actor, extract))
    extract.delete()


def _check_plan_is_trusted(actor: User, version: PlanVersion) -> None:
    """Otherwise a blinded author could open up a column, and wait for the next extract to be stored under that plan."""
    if version.approved_at or version.uploaded_by == actor or not rules.approve_plan.allows(actor, version.trial):
        return
    if reopening.reopened(version):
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


def _check_and_keep(actor: User, extract: Extract, files: "Sequence[File[Any]]") -> None:
    """A blinded uploader's check is made without the stored allocation, so that nothing in it can depend on that."""
    version, clearance = extract.checked_with, rules.clearance(actor, extract.trial)
    allocation = Allocation.current(extract.trial) if Access.SEALED in clearance else None
    # Nothing is stored until it is known to be needed, so a server that is killed meanwhile leaves no data.
    with scratch.folder() as folder:
        for name, file in zip(extract.file_names, files, strict=True):
            with (folder / name).open("xb") as copy:
                copy.writelines(file.chunks())
        holds_sealed = checking.holds_sealed_data(version, folder)
        checked = checking.check_extract(version, folder, extract.cutoff)
    checked = checked.adding([_UNSEARCHED] if holds_sealed is None else [])
    # Refusing over a sealed finding would tell a blinded uploader that there is one.
    visible = checked.within(clearance)
    if allocation or not visible.findings.blocking:
        for key, file in zip(extract.file_keys.values(), files, strict=True):
            storage.write(key, file)
        review.keep(extract.findings_key(version, None), checked)
    if allocation:
        visible = review.with_queries(extract, allocation)
    with transaction.atomic():
        extract.trial.lock()
        _record_upload(actor, extract, bool(holds_sealed), kept=not visible.findings.blocking)
        if not visible.findings.blocking:
            extract.save()
    if visible.findings.blocking:
        raise Refused(visible)


def _record_upload(actor: User, extract: Extract, holds_sealed: bool, *, kept: bool) -> None:
    """Whoever supplies sealed data has had them in hand, even if the extract is then refused or discarded."""
    trial, unblinded = extract.trial, _is_unblinded(actor, extract)
    sentence = "Uploaded an extract" if kept else "Uploaded an extract that the checks refused"
    record(actor, trial, Topic.UPLOAD, sentence, extract, closed=unblinded)
    if not holds_sealed:
        return
    sentence = "Supplied the allocation or other sealed data in an extract"
    record(actor, trial, Topic.UPLOAD, sentence, extract, closed=True, exposure=Exposure.UNBLINDED)
    if not unblinded and not trial.unblinded_at:
        SealedUpload.objects.create(trial=trial, uploaded_by=actor)
        _tell_independent_statisticians(trial, reverse("allocations", args=[trial.pk]))


def _tell_independent_statisticians(trial: Trial, path: str) -> None:
    independent = Membership.objects.active().filter(trial=trial, role=Role.INDEPENDENT_STATISTICIAN)
    mail.notify([held.user for held in independent], trial, path)


def _is_unblinded(actor: User, extract: Extract) -> bool:
    return Access.SEALED in rules.clearance(actor, extract.trial)
