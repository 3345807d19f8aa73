"""Who may run, read and release reports."""

from collections.abc import Iterable, Set
from typing import Protocol, TypeVar

from analyses.blinding import View
from monitoring.access.models import Trial, User
from monitoring.access.roles import CLOSED_ROLES, STATISTICIANS, Role
from monitoring.access.rules.blind import DMC, dmc_is_coded
from monitoring.access.rules.data import prepare_data
from monitoring.access.rules.rule import Hidden, Refusal, Rule, require_role, roles

__all__ = [
    "audience",
    "author_report",
    "comment_on_report",
    "control_run",
    "is_for_everyone",
    "readable",
    "release_report",
    "see_report",
    "start_run",
]

R = TypeVar("R", bound="Report")


class Report(Protocol):
    @property
    def trial(self) -> Trial: ...
    @property
    def view(self) -> str: ...
    @property
    def is_released(self) -> bool: ...
    @property
    def is_final(self) -> bool: ...


def audience(view: View, *, released: bool, final: bool = False) -> Set[Role]:
    """The roles that may read a report, leaving aside a DMC that must not know the code."""
    if released and (final or view == View.OPEN):
        return set(Role)
    if not view.is_closed:
        return STATISTICIANS
    return CLOSED_ROLES if released else STATISTICIANS & CLOSED_ROLES


def is_for_everyone(report: Report) -> bool:
    return _audience(report) == set(Role)


def readable(user: User, trial: Trial, reports: Iterable[R]) -> list[R]:
    """Those of a trial's reports that this person may see, for the cost of two queries at most."""
    held = roles(user, trial)
    for_unblinded = held - DMC if dmc_is_coded(trial) else held
    return [each for each in reports if (for_unblinded if each.view == View.UNBLINDED else held) & _audience(each)]


@Rule
def start_run(user: User, trial: Trial, view: View) -> None:
    prepare_data.require(user, trial)
    require_role(user, trial, audience(view, released=False), "Only an independent statistician runs a closed report.")


@Rule
def see_report(user: User, report: Report) -> None:
    if not readable(user, report.trial, [report]):
        raise Hidden


@Rule
def control_run(user: User, report: Report) -> None:
    """Cancel or retry it. Anyone who could have started it may, so that no run waits on one person."""
    see_report.require(user, report)
    start_run.require(user, report.trial, View(report.view))


@Rule
def author_report(user: User, report: Report) -> None:
    see_report.require(user, report)
    authors = audience(View(report.view), released=False)
    require_role(user, report.trial, authors, "Only the statisticians who prepare a report annotate and release it.")


@Rule
def comment_on_report(user: User, report: Report) -> None:
    author_report.require(user, report)
    if report.is_released:
        raise Refusal("This report has been released, so its commentary can no longer change.")
    if report.view == View.DUMMY:
        raise Refusal("A dummy report is never released, so it takes no commentary.")


@Rule
def release_report(user: User, report: Report) -> None:
    author_report.require(user, report)
    if report.view == View.DUMMY:
        raise Refusal("A dummy report is never released.")
    if report.is_final and not report.is_released:
        raise Refusal("This is the proposed final report. Agreement to final unblinding releases it.")
    if report.view == View.UNBLINDED and dmc_is_coded(report.trial):
        raise Refusal("This trial's DMC reads coded reports, and its chair has not revealed the code.")


def _audience(report: Report) -> Set[Role]:
    return audience(View(report.view), released=report.is_released, final=report.is_final)
