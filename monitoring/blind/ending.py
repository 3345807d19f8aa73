"""Data lock and final unblinding. Each action asks the rules and runs in one transaction."""

from django.db import transaction
from django.utils import timezone

from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.access.roles import STATISTICIANS
from monitoring.access.rules import Hidden, Refusal
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.blind.coding import tell
from monitoring.blind.models import DataLock, Unblinding
from monitoring.datasets.models import Extract, PlanVersion
from monitoring.reports.actions import publish
from monitoring.reports.models import Run


@transaction.atomic
def lock_data(actor: User, version: PlanVersion, extract: Extract) -> DataLock:
    trial = version.trial
    trial.lock()
    rules.lock_data.require(actor, trial)
    if extract.trial != trial or version.closed or not extract.is_accepted:
        raise Hidden
    if lock := DataLock.current(trial):
        if (lock.plan_version, lock.extract) != (version, extract):
            raise Refusal("The data are already locked, with another extract or plan version.")
        return lock
    lock = DataLock.objects.create(trial=trial, extract=extract, plan_version=version, locked_by=actor)
    trial.locked_at = lock.locked_at
    trial.save(update_fields=["locked_at"])
    sentence = f"Locked the data at extract {extract.number} and plan version {version.number}"
    record(actor, trial, Topic.TRIAL, sentence, lock)
    tell(actor, trial, STATISTICIANS)
    return lock


@transaction.atomic
def unlock_data(actor: User, trial: Trial, reason: str) -> None:
    """A proposal to unblind falls with the lock."""
    trial.lock()
    rules.lock_data.require(actor, trial)
    lock = DataLock.current(trial)
    if lock is None:
        return
    if not reason.strip():
        raise Refusal("Give the reason for unlocking the data.")
    if proposal := Unblinding.current(trial):
        _withdraw(actor, proposal)
    lock.unlocked_by, lock.unlocked_at, lock.unlock_reason = actor, timezone.now(), reason.strip()
    lock.save()
    trial.locked_at = None
    trial.save(update_fields=["locked_at"])
    record(actor, trial, Topic.TRIAL, "Unlocked the data", lock)
    tell(actor, trial, STATISTICIANS)


@transaction.atomic
def propose_unblinding(actor: User, report: Run) -> Unblinding:
    """It names a finished draft, so that no one is unblinded to a run that then fails."""
    trial = report.trial
    trial.lock()
    rules.propose_unblinding.require(actor, trial)
    if proposal := Unblinding.current(trial):
        if proposal.report != report:
            raise Refusal("Final unblinding has already been proposed, with another report.")
        return proposal
    lock = DataLock.current(trial)
    if lock is None or not lock.candidates().filter(pk=report.pk).update(is_final=True):
        raise Refusal("The final report must be an unblinded draft of the locked extract and plan, run since the lock.")
    proposal = Unblinding.objects.create(trial=trial, report=report, proposed_by=actor)
    record(actor, trial, Topic.TRIAL, "Proposed final unblinding", proposal)
    tell(actor, trial, rules.AGREE_TO_UNBLINDING)
    return proposal


@transaction.atomic
def withdraw_unblinding(actor: User, proposal: Unblinding) -> None:
    proposal.trial.lock()
    rules.withdraw_unblinding.require(actor, proposal.trial)
    proposal.refresh_from_db()
    if not proposal.withdrawn_at:
        _withdraw(actor, proposal)


@transaction.atomic
def agree_to_unblinding(actor: User, proposal: Unblinding) -> None:
    """Agreeing a second time changes nothing."""
    trial = proposal.trial
    trial.lock()
    rules.agree_to_unblinding.require(actor, trial, proposal.proposed_by)
    proposal.refresh_from_db()
    if proposal.agreed_by:
        return
    if proposal.withdrawn_at:
        raise Refusal("This proposal has been withdrawn.")
    if not rules.propose_unblinding.allows(proposal.proposed_by, trial):
        raise Refusal("Whoever proposed this is no longer an independent statistician. Withdraw the proposal.")
    proposal.agreed_by = actor
    proposal.save()
    trial.unblinded_at = timezone.now()
    trial.save(update_fields=["unblinded_at"])
    record(actor, trial, Topic.TRIAL, "Agreed to final unblinding", proposal)
    publish(actor, Run.objects.get(pk=proposal.report_id))


def _withdraw(actor: User, proposal: Unblinding) -> None:
    proposal.withdrawn_at = timezone.now()
    proposal.save()
    Run.objects.filter(pk=proposal.report_id).update(is_final=False)
    record(actor, proposal.trial, Topic.TRIAL, "Withdrew the proposal of final unblinding", proposal)
