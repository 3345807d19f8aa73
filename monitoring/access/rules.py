"""May this person do this? Views, actions and tasks all ask here, and only roles in the trial count.

Each rule has a raising form, `rule.require(...)`, and a boolean built on it, `rule.allows(...)`.
"""

from collections.abc import Callable, Iterable, Set
from typing import Generic, ParamSpec, Protocol, TypeVar

from django.core.exceptions import PermissionDenied
from django.http import Http404

from analyses.blinding import Access, View
from monitoring.access.models import Invitation, Membership, Trial, User
from monitoring.access.roles import CLOSED_ROLES, STATISTICIANS, Role

P = ParamSpec("P")
R = TypeVar("R", bound="Report")


class Hidden(Http404):
    """The person may not know that the thing exists."""


class Forbidden(PermissionDenied):
    """The person can see the thing, but this action is not theirs."""


class Refusal(Exception):
    """The action is the person's to take, but not as things stand. The message says what to do."""


class Rule(Generic[P]):
    def __init__(self, check: Callable[P, None]) -> None:
        self.require = check

    def allows(self, *args: P.args, **kwargs: P.kwargs) -> bool:
        try:
            self.require(*args, **kwargs)
        except (Hidden, Forbidden, Refusal):
            return False
        return True


class Report(Protocol):
    @property
    def trial(self) -> Trial: ...
    @property
    def is_closed(self) -> bool: ...
    @property
    def is_released(self) -> bool: ...


class Upload(Protocol):
    @property
    def trial(self) -> Trial: ...
    @property
    def uploaded_by(self) -> User: ...
    @property
    def is_accepted(self) -> bool: ...


def roles(user: User, trial: Trial) -> set[Role]:
    """Read afresh each time, so that an ended role stops at once."""
    held = Membership.objects.active().filter(trial=trial, user=user, user__is_active=True)
    return {Role(role) for role in held.values_list("role", flat=True)}


def clearance(user: User, trial: Trial) -> set[Access]:
    """The kinds of data about which this person may read findings and failure details."""
    held = roles(user, trial)
    if Role.INDEPENDENT_STATISTICIAN in held:
        return set(Access)
    return {Access.OPEN, Access.CLOSED} if Role.TRIAL_STATISTICIAN in held else set()


def audience(*, closed: bool, released: bool) -> Set[Role]:
    """The roles that may read a report."""
    readers = set(Role) if released else STATISTICIANS
    return readers & CLOSED_ROLES if closed else readers


def readable(user: User, trial: Trial, reports: Iterable[R]) -> list[R]:
    """Those of a trial's reports that this person may see, for the cost of one query."""
    held = roles(user, trial)
    return [report for report in reports if held & audience(closed=report.is_closed, released=report.is_released)]


def _require_role(user: User, trial: Trial, allowed: Set[Role], otherwise: str) -> None:
    held = roles(user, trial)
    if not held:
        raise Hidden
    if not held & allowed:
        raise Forbidden(otherwise)


@Rule
def see_trial(user: User, trial: Trial) -> None:
    if not roles(user, trial):
        raise Hidden


@Rule
def manage_people(user: User, trial: Trial) -> None:
    """A trial's creator stands in while it has no coordinator."""
    coordinators = Membership.objects.active().filter(trial=trial, role=Role.COORDINATOR)
    stands_in = trial.created_by_id == user.pk and not coordinators.exists()
    allowed = set(Role) if stands_in else {Role.COORDINATOR}
    _require_role(user, trial, allowed, "Only the trial's coordinator invites and removes people.")


@Rule
def approve_closed_role(user: User, trial: Trial) -> None:
    """Until someone has held a closed role, the person who supplied the data answers for them."""
    nobody_yet = not Membership.objects.ever_held().closed().filter(trial=trial).exists()
    allowed = STATISTICIANS if nobody_yet and trial.first_uploader_id == user.pk else CLOSED_ROLES
    _require_role(user, trial, allowed, "Only someone who holds a closed role can approve another.")


@Rule
def end_role(user: User, membership: Membership) -> None:
    """Whoever could approve a role that is waiting can also decline it."""
    if not (membership.awaits_approval and approve_closed_role.allows(user, membership.trial)):
        manage_people.require(user, membership.trial)


@Rule
def hold_role(user: User, trial: Trial, role: Role) -> None:
    history = Membership.objects.filter(trial=trial, user=user)
    if role.is_closed and history.current().blinded().exists():
        raise Refusal(f"{user.email} has a blinded role in this trial, and no one holds a closed role as well.")
    if not role.is_closed and (history.ever_held() | history.current()).closed().exists():
        raise Refusal(f"{user.email} has been given a closed role in this trial, so cannot take a blinded one.")


@Rule
def accept_invitation(user: User, invitation: Invitation) -> None:
    if user.email != invitation.email:
        raise Forbidden("This invitation is for someone else. Sign out, then pass the link to them.")
    hold_role.require(user, invitation.trial, Role(invitation.role))


@Rule
def prepare_data(user: User, trial: Trial) -> None:
    _require_role(user, trial, STATISTICIANS, "Only the trial's statisticians work with plans, extracts and runs.")


@Rule
def see_plan(user: User, trial: Trial) -> None:
    if not roles(user, trial) & STATISTICIANS:
        raise Hidden


@Rule
def approve_plan(user: User, trial: Trial) -> None:
    see_plan.require(user, trial)
    _require_role(user, trial, {Role.INDEPENDENT_STATISTICIAN}, "Only an independent statistician approves a plan.")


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


@Rule
def start_run(user: User, trial: Trial, view: View) -> None:
    prepare_data.require(user, trial)
    authors = audience(closed=view.is_closed, released=False)
    _require_role(user, trial, authors, "Only an independent statistician runs a closed report.")


@Rule
def see_report(user: User, report: Report) -> None:
    if not readable(user, report.trial, [report]):
        raise Hidden


@Rule
def release_report(user: User, report: Report) -> None:
    see_report.require(user, report)
    authors = audience(closed=report.is_closed, released=False)
    _require_role(user, report.trial, authors, "Only a statistician releases a report.")
