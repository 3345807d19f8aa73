"""Who may make a token, and how far one reaches. A token only ever narrows what the other rules allow its owner."""

from typing import Protocol

from analyses.blinding import Access, View
from monitoring.access.models import Trial, User
from monitoring.access.roles import STATISTICIANS
from monitoring.access.rules.data import Upload, clearance, see_extract
from monitoring.access.rules.reports import Report, see_report, start_run
from monitoring.access.rules.rule import Forbidden, Hidden, Refusal, Rule, require_role, see_trial

__all__ = [
    "hold_tokens",
    "make_token",
    "revoke_token",
    "see_extract_by_token",
    "see_report_by_token",
    "start_run_by_token",
    "token_clearance",
    "token_reaches",
]

_VIEWS = {Access.OPEN: {View.OPEN}, Access.CLOSED: {View.OPEN, View.DUMMY}, Access.SEALED: set(View)}


class Token(Protocol):
    @property
    def trial(self) -> Trial: ...
    @property
    def owner(self) -> User: ...
    @property
    def reach(self) -> str: ...


@Rule
def hold_tokens(user: User, trial: Trial) -> None:
    require_role(user, trial, STATISTICIANS, "Only the trial's statisticians have tokens.")


def token_reaches(user: User, trial: Trial) -> list[Access]:
    """An independent statistician's uploads are checked against the allocation, so even a refusal tells of it."""
    cleared = clearance(user, trial)
    return [Access.SEALED] if Access.SEALED in cleared else [access for access in Access if access in cleared]


@Rule
def make_token(user: User, trial: Trial, reach: Access, *, passed_second_factor: bool) -> None:
    hold_tokens.require(user, trial)
    if reach not in token_reaches(user, trial):
        raise Forbidden("Your role cannot make a token with this reach.")
    if reach is not Access.OPEN and not passed_second_factor:
        raise Refusal("A token that reaches closed material needs a second factor. Set one up on your account page.")


@Rule
def revoke_token(user: User, token: Token) -> None:
    """Only its owner knows of a token, since when it is used could tell of closed work."""
    see_trial.require(user, token.trial)
    if token.owner != user:
        raise Hidden


def token_clearance(token: Token) -> set[Access]:
    return set(filter(Access(token.reach).covers, clearance(token.owner, token.trial)))


@Rule
def see_extract_by_token(token: Token, extract: Upload) -> None:
    if extract.trial != token.trial:
        raise Hidden
    see_extract.require(token.owner, extract)


@Rule
def start_run_by_token(token: Token, view: View) -> None:
    start_run.require(token.owner, token.trial, view)
    if view not in _VIEWS[Access(token.reach)]:
        raise Forbidden(f"This token does not reach the {view} view. Make one that reaches closed material.")


@Rule
def see_report_by_token(token: Token, report: Report) -> None:
    """Final unblinding opens the final report to a blinded owner, but not to their token."""
    if report.trial != token.trial or View(report.view) not in _VIEWS[Access(token.reach)]:
        raise Hidden
    see_report.require(token.owner, report)
