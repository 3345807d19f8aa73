"""Who may run, read and release reports."""

from collections.abc import Iterable, Set
from typing import Protocol, TypeVar

from analyses.blinding import View
from monitoring.access.models import Trial, User
from monitoring.access.roles import CLOSED_ROLES, STATISTICIANS, Role
from monitoring.access.rules.data import prepare_data
from monitoring.access.rules.rule import Hidden, Rule, require_role, roles

__all__ = ["audience", "readable", "release_report", "see_report", "start_run"]

R = TypeVar("R", bound="Report")


class Report(Protocol):
    @property
    def trial(self) -> Trial: ...
    @property
    def is_closed(self) -> bool: ...
    @property
    def is_released(self) -> bool: ...


def audience(*, closed: bool, released: bool) -> Set[Role]:
    """The roles that may read a report."""
    readers = set(Role) if released else STATISTICIANS
    return readers & CLOSED_ROLES if closed else readers


def readable(user: User, trial: Trial, reports: Iterable[R]) -> list[R]:
    """Those of a trial's reports that this person may see, for the cost of one query."""
    held = roles(user, trial)
    return [report for report in reports if held & audience(closed=report.is_closed, released=report.is_released)]


@Rule
def start_run(user: User, trial: Trial, view: View) -> None:
    prepare_data.require(user, trial)
    authors = audience(closed=view.is_closed, released=False)
    require_role(user, trial, authors, "Only an independent statistician runs a closed report.")


@Rule
def see_report(user: User, report: Report) -> None:
    if not readable(user, report.trial, [report]):
        raise Hidden


@Rule
def release_report(user: User, report: Report) -> None:
    see_report.require(user, report)
    authors = audience(closed=report.is_closed, released=False)
    require_role(user, report.trial, authors, "Only a statistician releases a report.")
