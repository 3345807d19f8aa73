"""Making, revoking and using tokens. Entries about the tokens of a closed role are closed."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from analyses.blinding import Access
from monitoring.access import rules
from monitoring.access.models import Membership, Trial, User
from monitoring.access.roles import STATISTICIANS
from monitoring.api.models import Token
from monitoring.audit import trail
from monitoring.audit.refusals import MOST_FROM_OUTSIDER
from monitoring.audit.topics import Topic


@transaction.atomic
def make_token(
    actor: User, trial: Trial, name: str, reach: Access, days: int, *, passed_second_factor: bool
) -> tuple[Token, str]:
    """Returns its secret too, which cannot be read again."""
    trial.lock()
    rules.make_token.require(actor, trial, reach, passed_second_factor=passed_second_factor)
    secret = Token.PREFIX + secrets.token_hex(32)
    token = Token.objects.create(
        membership=Membership.objects.active().get(trial=trial, user=actor, role__in=STATISTICIANS),
        session_series=actor.session_series,
        name=name,
        reach=reach,
        digest=Token.digest_of(secret),
        expires_at=timezone.now() + timedelta(days=days),
    )
    _record(token, Topic.TOKEN, f"Made a token that reaches {reach} material, until {token.expires_at:%Y-%m-%d}")
    return token, secret


@transaction.atomic
def revoke_token(actor: User, token: Token) -> None:
    token.trial.lock()
    rules.revoke_token.require(actor, token)
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        _record(token, Topic.TOKEN, "Revoked a token")


def note_use(token: Token, purpose: str, *, polls: bool) -> None:
    """Polling is recorded only if it is the day's first use, or it would bury the rest of the trail."""
    now = timezone.now()
    with transaction.atomic():
        if not (polls and token.last_used_at and token.last_used_at.date() == now.date()):
            _record(token, Topic.TOKEN, f"Used a token for “{purpose}”")
        Token.objects.filter(pk=token.pk).update(last_used_at=now)


@transaction.atomic
def note_refusal(token: Token) -> None:
    """Of one that has ended. Whoever still holds it must not be able to fill the trail."""
    trail.lock(token.trial)
    counted = Token.objects.filter(pk=token.pk)
    if counted.filter(refusals__lt=MOST_FROM_OUTSIDER).update(refusals=F("refusals") + 1):
        last = ". Further tries are not recorded" if counted.filter(refusals=MOST_FROM_OUTSIDER).exists() else ""
        _record(token, Topic.REFUSAL, f"Someone was refused with their token, which {token.ending}{last}")


def _record(token: Token, topic: Topic, sentence: str) -> None:
    trail.record(token.owner, token.trial, topic, sentence, token, closed=token.membership.is_closed)
