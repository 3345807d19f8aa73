"""Who may take a trial's archive. The rules of the pages decide the rest of what goes into it."""

from monitoring.access.models import Trial, User
from monitoring.access.roles import STATISTICIANS, Role
from monitoring.access.rules.data import handle_allocation
from monitoring.access.rules.rule import Refusal, Rule, require_role

__all__ = ["take_archive", "take_data"]


@Rule
def take_archive(user: User, trial: Trial) -> None:
    keepers = STATISTICIANS | {Role.COORDINATOR, Role.DMC_CHAIR}
    require_role(user, trial, keepers, "The coordinator, a statistician or the DMC chair takes a trial's archive.")


@Rule
def take_data(user: User, trial: Trial) -> None:
    """The files as they were uploaded, with their sealed and undeclared columns, and the code."""
    handle_allocation.require(user, trial)
    if not trial.unblinded_at:
        raise Refusal("Extracts and the allocation leave the server only after final unblinding.")
