"""What whoever runs the server can do to an account. No page leads here, and each step is in the audit trail."""

from django.db import transaction
from django.utils import timezone

from monitoring.access import rules
from monitoring.access.models import Invitation, Membership, Trial, User
from monitoring.access.rules import Refusal
from monitoring.accounts import passwords, throttle
from monitoring.accounts.models import Authenticator
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record


@transaction.atomic
def issue_reset_link(user: User) -> str:
    if not user.is_active:
        raise Refusal("This account is deactivated. Reactivate it first.")
    _record(user, "A password reset link was issued on the server")
    return passwords.reset_path(user)


@transaction.atomic
def remove_second_factor(user: User) -> None:
    if not Authenticator.objects.filter(user=user).exists():
        raise Refusal("This account has no second factor.")
    _record(user, "A second factor was removed on the server")
    Authenticator.objects.filter(user=user).delete()
    user.end_sessions()


@transaction.atomic
def unlock(user: User) -> None:
    _record(user, "An account was unlocked on the server")
    throttle.forgive(user)
    Authenticator.objects.filter(user=user).update(failures=0, locked_until=None)


@transaction.atomic
def deactivate(user: User) -> None:
    _record(user, "An account was deactivated on the server")
    User.objects.filter(pk=user.pk).update(is_active=False)
    user.end_sessions()
    Invitation.objects.outstanding().filter(invited_by=user).update(spent_at=timezone.now())


@transaction.atomic
def reactivate(user: User) -> None:
    _record(user, "An account was reactivated on the server")
    User.objects.filter(pk=user.pk).update(is_active=True)


def left_unmanaged(user: User) -> list[Trial]:
    """Those of a person's trials in which no one can now invite people."""
    held = Membership.objects.active().select_related("user")
    return [
        trial
        for trial in _trials(user)
        if not any(rules.manage_people.allows(member.user, trial) for member in held.filter(trial=trial))
    ]


def _trials(user: User) -> list[Trial]:
    ids = Membership.objects.current().filter(user=user).values("trial")
    return list(Trial.objects.filter(pk__in=ids).order_by("pk"))


def _record(user: User, sentence: str) -> None:
    """Also in each of the person's trials, where those who rely on the account will see it."""
    for trial in (*_trials(user), None):
        record(None, trial, Topic.ACCOUNT, sentence, user)
