"""Who may work with plans and data."""

from typing import Protocol

from analyses.blinding import Access
from monitoring.access.models import Trial, User
from monitoring.access.roles import STATISTICIANS, Role
from monitoring.access.rules.rule import Forbidden, Hidden, Refusal, Rule, require_role, roles

__all__ = [
    "approve_plan",
    "change_data",
    "clearance",
    "decide_on_extract",
    "handle_allocation",
    "prepare_data",
    "see_allocation",
    "see_closed_history",
    "see_closed_plans",
    "see_extract",
    "see_plan",
    "see_plan_version",
    "sign_off_plan",
]


class Upload(Protocol):
    @property
    def trial(self) -> Trial: ...
    @property
    def uploaded_by(self) -> User: ...
    @property
    def is_accepted(self) -> bool: ...


class Version(Protocol):
    @property
    def trial(self) -> Trial: ...
    @property
    def closed(self) -> bool: ...


def clearance(user: User, trial: Trial) -> set[Access]:
    """The kinds of data about which this person may read findings and failure details."""
    held = roles(user, trial)
    if Role.INDEPENDENT_STATISTICIAN in held:
        return set(Access)
    return {Access.OPEN, Access.CLOSED} if Role.TRIAL_STATISTICIAN in held else set()


@Rule
def prepare_data(user: User, trial: Trial) -> None:
    require_role(user, trial, STATISTICIANS, "Only the trial's statisticians work with plans, extracts and runs.")


@Rule
def change_data(user: User, trial: Trial) -> None:
    prepare_data.require(user, trial)
    if trial.locked_at:
        remedy = "" if trial.unblinded_at else " To correct them, unlock them on the Blind page first."
        raise Refusal(f"This trial's data are locked, so no more can be added.{remedy}")


@Rule
def handle_allocation(user: User, trial: Trial) -> None:
    require_role(user, trial, {Role.INDEPENDENT_STATISTICIAN}, "Only an independent statistician holds the allocation.")


@Rule
def see_allocation(user: User, allocation: Upload) -> None:
    """Whether there is one, and how often it has been replaced, is the independent statisticians' knowledge alone."""
    if not handle_allocation.allows(user, allocation.trial):
        raise Hidden


@Rule
def see_plan(user: User, trial: Trial) -> None:
    if not roles(user, trial) & STATISTICIANS:
        raise Hidden


@Rule
def see_closed_plans(user: User, trial: Trial) -> None:
    """Or write them. They answer the closed session, so like its words they stay closed after final unblinding."""
    if Role.INDEPENDENT_STATISTICIAN not in roles(user, trial):
        raise Hidden


@Rule
def see_plan_version(user: User, version: Version) -> None:
    (see_closed_plans if version.closed else see_plan).require(user, version.trial)


@Rule
def approve_plan(user: User, trial: Trial) -> None:
    see_plan.require(user, trial)
    require_role(user, trial, {Role.INDEPENDENT_STATISTICIAN}, "Only an independent statistician approves a plan.")


@Rule
def sign_off_plan(user: User, trial: Trial) -> None:
    see_plan.require(user, trial)


@Rule
def see_closed_history(user: User, trial: Trial) -> None:
    """The reasons that unblinded authors gave for their amendments, and what blinded ones had handled."""
    see_plan.require(user, trial)
    if not trial.unblinded_at:
        handle_allocation.require(user, trial)


@Rule
def see_extract(user: User, extract: Upload) -> None:
    """Until it is accepted, an extract is its uploader's alone."""
    if not roles(user, extract.trial) & STATISTICIANS or not (extract.is_accepted or extract.uploaded_by == user):
        raise Hidden


@Rule
def decide_on_extract(user: User, extract: Upload) -> None:
    see_extract.require(user, extract)
    if extract.uploaded_by != user:
        raise Forbidden("Only the person who uploaded an extract accepts or discards it.")
