"""The allocation, supplied apart from the extracts. All of it is closed: no one blinded learns that there is one."""

from functools import partial
from typing import Any

from django.core.files import File
from django.db import transaction

from analyses.problems import Fault
from monitoring import storage
from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.datasets import checking
from monitoring.datasets.arrival import arriving
from monitoring.datasets.file_names import name_problems
from monitoring.datasets.models import Allocation, PlanVersion
from monitoring.datasets.sealed import changes_of_arm


def upload_allocation(actor: User, version: PlanVersion, file: "File[Any]") -> Allocation:
    """Check the file, and hold it until it is accepted or discarded. One that is refused leaves nothing behind."""
    from analyses import engine

    trial, name = version.trial, file.name or ""
    rules.handle_allocation.require(actor, trial)
    rules.change_data.require(actor, trial)
    if problems := list(name_problems([name], engine.FILE_ENDINGS)):
        raise Fault(problems)
    allocation = Allocation(trial=trial, checked_with=version, file_name=name, uploaded_by=actor)
    with arriving(allocation):
        [(stored_name, key)] = allocation.file_keys.items()
        storage.write(key, file)
        with storage.as_folder(allocation.file_keys) as folder:
            findings = checking.check_allocation(version, folder / stored_name)
        if findings.blocking:
            _record(actor, allocation, "Uploaded an allocation that the checks refused", Exposure.UNBLINDED)
            raise Fault(findings.problems)
        storage.write(allocation.findings_key, findings.model_dump_json())
        with transaction.atomic():
            _record(actor, allocation, "Uploaded an allocation", Exposure.UNBLINDED)
            allocation.save()
    return allocation


@transaction.atomic
def accept_allocation(actor: User, allocation: Allocation, *, changes_confirmed: bool = False) -> None:
    """It is compared again here, since another may have been accepted after its page was read."""
    trial = _lock_for_decision(actor, allocation)
    if allocation.is_accepted:
        return
    rules.change_data.require(actor, trial)
    changes = changes_of_arm(allocation)
    if changes and not changes_confirmed:
        raise rules.Refusal("This allocation differs from the one in use. Confirm that the differences are intended.")
    current = Allocation.current(trial)
    allocation.number = (current.number or 0) + 1 if current else 1
    allocation.save()
    differing = ", which differs from the one before for some participants" if changes else ""
    _record(actor, allocation, f"Accepted allocation {allocation.number}{differing}")
    if not trial.holds_data:
        trial.first_uploader = actor
        trial.save()


@transaction.atomic
def discard_allocation(actor: User, allocation: Allocation) -> None:
    _lock_for_decision(actor, allocation)
    if allocation.is_accepted:
        raise rules.Refusal("An accepted allocation is kept for good. Upload a new one to correct it.")
    transaction.on_commit(partial(storage.delete_all, allocation.prefix))
    _record(actor, allocation, "Discarded an allocation")
    allocation.delete()


def _lock_for_decision(actor: User, allocation: Allocation) -> Trial:
    trial = allocation.trial
    trial.lock()
    rules.see_allocation.require(actor, allocation)
    try:
        allocation.refresh_from_db()
    except Allocation.DoesNotExist:
        raise rules.Hidden from None
    return trial


def _record(actor: User, allocation: Allocation, sentence: str, exposure: Exposure = Exposure.NONE) -> None:
    record(actor, allocation.trial, Topic.UPLOAD, sentence, allocation, closed=True, exposure=exposure)
