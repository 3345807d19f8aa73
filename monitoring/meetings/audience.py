"""Telling people that a meeting has something for them."""

from collections.abc import Set

from monitoring.access.models import Membership, Trial, User
from monitoring.access.roles import Role
from monitoring.mail import notify


def tell(roles: Set[Role], actor: User, trial: Trial, path: str) -> None:
    holders = Membership.objects.active().filter(trial=trial, role__in=roles).values("user")
    notify(list(User.objects.filter(pk__in=holders, is_active=True).exclude(pk=actor.pk)), trial, path)
