"""Who may arrange meetings, and read and write their records."""

from monitoring.access.models import Trial, User
from monitoring.access.roles import CLOSED_ROLES, STATISTICIANS, Role
from monitoring.access.rules.rule import Hidden, Rule, require_role, roles

__all__ = ["answer_request", "arrange_meeting", "recommend", "request_analysis", "see_closed_session", "write_minutes"]


@Rule
def arrange_meeting(user: User, trial: Trial) -> None:
    organisers = {Role.COORDINATOR, Role.DMC_CHAIR, *STATISTICIANS}
    require_role(user, trial, organisers, "Only the coordinator, a statistician or the DMC chair arranges meetings.")


@Rule
def recommend(user: User, trial: Trial) -> None:
    require_role(user, trial, {Role.DMC_CHAIR}, "Only the DMC chair records a recommendation.")


@Rule
def see_closed_session(user: User, trial: Trial) -> None:
    """Every meeting has one, so a refusal tells nothing. Final unblinding does not open the DMC's deliberations."""
    require_role(user, trial, CLOSED_ROLES, "The closed session is for the DMC and the independent statistician.")


@Rule
def write_minutes(user: User, trial: Trial) -> None:
    authors = {Role.DMC_CHAIR, Role.INDEPENDENT_STATISTICIAN}
    require_role(user, trial, authors, "Only the DMC chair or an independent statistician writes closed minutes.")


@Rule
def request_analysis(user: User, trial: Trial) -> None:
    require_role(user, trial, {Role.DMC_CHAIR, Role.DMC_MEMBER}, "Only the DMC asks for further analyses.")


@Rule
def answer_request(user: User, trial: Trial) -> None:
    """That a request exists is closed."""
    if not roles(user, trial) & CLOSED_ROLES:
        raise Hidden
    require_role(user, trial, {Role.INDEPENDENT_STATISTICIAN}, "Only an independent statistician answers a request.")
