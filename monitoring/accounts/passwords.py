"""Changing and resetting a password. Only its owner chooses it, and a reset leaves the second factor standing."""

from django.contrib.auth.tokens import default_token_generator
from django.core.cache import cache
from django.db import transaction
from django.urls import reverse

from monitoring import mail
from monitoring.access.models import User, canonical_email
from monitoring.access.rules import Hidden
from monitoring.accounts import throttle
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record

SECONDS_BETWEEN_LINKS = 300


@transaction.atomic
def change(actor: User, password: str, sentence: str = "Changed their password") -> None:
    """Every session and token ends."""
    actor.set_password(password)
    actor.save(update_fields=["password"])
    actor.end_sessions()
    throttle.forgive(actor)
    record(actor, None, Topic.ACCOUNT, sentence)


def ask_for_link(address: str) -> None:
    """Even the look-up is in the background, so that the answer takes no longer if the account exists."""
    mail.in_background(lambda: _send_link(canonical_email(address)))


def reset_path(user: User) -> str:
    return reverse("reset-password", args=[f"{user.pk}.{default_token_generator.make_token(user)}"])


@transaction.atomic
def owner_of(token: str) -> User:
    """A link dies with time, a new password or a sign-in."""
    number, _, signature = token.partition(".")
    if number.isdecimal() and len(number) < 19:
        owner = User.objects.select_for_update().filter(pk=int(number), is_active=True).first()
        if owner and default_token_generator.check_token(owner, signature):
            return owner
    raise Hidden


@transaction.atomic
def reset(token: str, password: str) -> None:
    change(owner_of(token), password, "Chose a new password by a reset link")


@transaction.atomic
def _send_link(address: str) -> None:
    user = User.objects.filter(email=address, is_active=True).first()
    if user and cache.add(f"reset-link-{user.pk}", True, SECONDS_BETWEEN_LINKS):
        record(None, None, Topic.ACCOUNT, "A reset link was asked for by e-mail", user)
        sentence = "To choose a new password, use this link within an hour. If you did not ask for it, do nothing."
        mail.send([user.email], "Your trialstats password", sentence, reset_path(user))
