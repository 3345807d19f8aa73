"""Who may read the audit trail."""

from monitoring.access.models import Trial, User
from monitoring.access.roles import CLOSED_ROLES, Role
from monitoring.access.rules.rule import Rule, require_role, see_trial

__all__ = ["see_audit_trail", "see_closed_activity"]


@Rule
def see_audit_trail(user: User, trial: Trial) -> None:
    """The open chain, which tells of nothing closed."""
    see_trial.require(user, trial)


@Rule
def see_closed_activity(user: User, trial: Trial) -> None:
    """A burst of closed runs, or a request for the code, hints at the results without showing any."""
    readers = set(Role) if trial.unblinded_at else CLOSED_ROLES
    require_role(user, trial, readers, "Closed activity is shown to blinded roles only after final unblinding.")
