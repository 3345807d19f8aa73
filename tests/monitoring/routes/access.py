from monitoring.access import actions as access
from monitoring.access.models import Membership
from monitoring.access.roles import Role
from tests.monitoring import example
from tests.monitoring.answers import (
    ACTION,
    CLOSED,
    COORDINATOR,
    DONE,
    EVERYONE,
    FORM,
    MEMBERS,
    NO_ONE,
    SIGNED_IN,
    Answer,
)

ANSWERS = [
    Answer("health", None, EVERYONE, public=True),
    # No worker is running.
    Answer("readiness", None, EVERYONE, public=True, get=503),
    Answer("first-account", "first_account_token", NO_ONE, public=True, **FORM),
    Answer("invitation", "invitation_token", EVERYONE, public=True, **FORM),
    Answer("invitation", "unknown_token", NO_ONE, public=True, **FORM),
    Answer("home", None, SIGNED_IN),
    Answer("new-trial", None, SIGNED_IN, **FORM),
    Answer("trial", "trial", MEMBERS),
    Answer("people", "trial", MEMBERS),
    Answer("invite", "trial", COORDINATOR, MEMBERS, **FORM),
    Answer("take-statistician-role", "trial", COORDINATOR, MEMBERS, **ACTION),
    Answer("withdraw-invitation", "invitation", COORDINATOR, MEMBERS, **ACTION),
    Answer("approve-role", "waiting_role", CLOSED, MEMBERS, **ACTION),
    Answer("end-role", "waiting_role", COORDINATOR | CLOSED, MEMBERS, post=DONE),
    Answer("end-role", "held_role", COORDINATOR, MEMBERS, post=DONE),
]


def subjects(world):
    cast, trial = world.cast, world.trial
    token = access.invite(cast.coordinator, trial, "invited@example.org", Role.TMG_MEMBER)
    waiting_token = access.invite(cast.coordinator, trial, "waiting@example.org", Role.DMC_MEMBER)
    return {
        "trial": trial,
        "invitation": access.find_invitation(token),
        "waiting_role": access.accept_as_newcomer(waiting_token, "waiting", example.PASSWORD),
        "held_role": Membership.objects.get(user=cast.tmg_member),
        "first_account_token": world.first_account_token,
        "invitation_token": token,
        "unknown_token": "unknown",
    }
