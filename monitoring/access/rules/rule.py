"""What a rule is, and the roles that every rule reads."""

from collections.abc import Callable, Set
from typing import Generic, ParamSpec

from django.core.exceptions import PermissionDenied
from django.http import Http404

from monitoring.access.models import Membership, Trial, User
from monitoring.access.roles import Role

__all__ = ["Forbidden", "Hidden", "Refusal", "Rule", "roles", "see_trial"]

P = ParamSpec("P")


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


def roles(user: User, trial: Trial) -> set[Role]:
    """Read afresh each time, so that an ended role stops at once."""
    held = Membership.objects.active().filter(trial=trial, user=user, user__is_active=True)
    return {Role(role) for role in held.values_list("role", flat=True)}


def require_role(user: User, trial: Trial, allowed: Set[Role], otherwise: str) -> None:
    held = roles(user, trial)
    if not held:
        raise Hidden
    if not held & allowed:
        raise Forbidden(otherwise)


@Rule
def see_trial(user: User, trial: Trial) -> None:
    if not roles(user, trial):
        raise Hidden
