"""What one person's archive of a trial holds."""

from dataclasses import dataclass
from typing import Self

from monitoring.access import rules
from monitoring.access.models import Trial, User


@dataclass(frozen=True)
class Scope:
    """For a blinded person it depends on nothing closed."""

    plans: bool
    closed_plans: bool
    closed_sessions: bool
    closed_activity: bool
    code_requests: bool
    data: bool
    unblinded: bool

    @classmethod
    def of(cls, user: User, trial: Trial) -> Self:
        rules.take_archive.require(user, trial)
        return cls(
            plans=rules.see_plan.allows(user, trial),
            closed_plans=rules.see_closed_plans.allows(user, trial),
            closed_sessions=rules.see_closed_session.allows(user, trial),
            closed_activity=rules.see_closed_activity.allows(user, trial),
            code_requests=rules.see_code_requests.allows(user, trial),
            data=rules.take_data.allows(user, trial),
            unblinded=trial.unblinded_at is not None,
        )

    @property
    def mark(self) -> str:
        if self.closed_sessions:
            return "CLOSED"
        return "FINAL" if self.unblinded else "OPEN"
