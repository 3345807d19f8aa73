"""Who may work with plans and data."""

from typing import Protocol

from analyses.blinding import Access
from monitoring.access.models import Trial, User
from monitoring.access.roles import STATISTICIANS, Role
from monitoring.access.rules.rule import Forbidden, Hidden, Rule, require_role, roles

__all__ = ["approve_plan", "clearance", "decide_on_extract", "prepare_data", "see_extract", "see_plan"]


class Upload(Protocol):
    @property
    def trial(self) -> Trial: ...
    @property
    def uploaded_by(self) -> User: ...
    @property
    def is_accepted(self) -> bool: ...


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
def see_plan(user: User, trial: Trial) -> None:
    if not roles(user, trial) & STATISTICIANS:
        raise Hidden


@Rule
def approve_plan(user: User, trial: Trial) -> None:
    see_plan.require(user, trial)
    require_role(user, trial, {Role.INDEPENDENT_STATISTICIAN}, "Only an independent statistician approves a plan.")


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
