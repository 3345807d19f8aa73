"""Recording that someone was refused. It happens after the refused action's transaction has rolled back."""

from collections.abc import Iterable
from uuid import UUID

from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.db import models, transaction
from django.db.models import Max
from django.http import Http404

from monitoring.access import rules
from monitoring.access.models import Membership, Trial, User
from monitoring.audit import trail
from monitoring.audit.models import Entry
from monitoring.audit.topics import Topic

MOST_FROM_OUTSIDER = 20


@transaction.atomic
def record_refusal(user: User, route: str, arguments: Iterable[object], error: Exception) -> None:
    """The error's message is left out: it may quote a plan, or something that a user typed."""
    hidden = isinstance(error, Http404)
    subject = next((_find(argument) for argument in arguments if isinstance(argument, UUID)), None)
    trial = _trial_of(subject) if subject else None
    sentence = f"Was refused “{route.replace('-', ' ')}”: {_reason(error)}"
    if trial is None:
        if not hidden:
            trail.record(user, None, Topic.REFUSAL, sentence)
        return
    trail.lock(trial)
    held = rules.roles(user, trial)
    if not held:
        left = MOST_FROM_OUTSIDER - _refusals_as_outsider(user, trial)
        if left <= 0:
            return
        if left == 1:
            sentence += ". Further refusals are not recorded while they have no role"
    # An open entry would confirm that the hidden thing exists, or show what someone in a closed role was trying to do.
    closed = hidden or not held or any(role.is_closed for role in held)
    trail.record(user, trial, Topic.REFUSAL, sentence, subject, closed=closed)


def _reason(error: Exception) -> str:
    if isinstance(error, Http404):
        return "hidden from them"
    return "not theirs to do" if isinstance(error, PermissionDenied) else "not possible as things stood"


def _find(key: UUID) -> models.Model | None:
    keyed = (model for model in apps.get_models() if isinstance(model._meta.pk, models.UUIDField))
    return next(filter(None, (model._base_manager.filter(pk=key).first() for model in keyed)), None)


def _trial_of(thing: models.Model) -> Trial | None:
    """Its own trial, or that of whatever it belongs to."""
    if isinstance(trial := getattr(thing, "trial", thing), Trial):
        return trial
    owners = (getattr(thing, field.name) for field in thing._meta.fields if field.is_relation and not field.null)
    return next(filter(None, map(_trial_of, owners)), None)


def _refusals_as_outsider(user: User, trial: Trial) -> int:
    refusals = Entry.objects.filter(trial=trial, actor=user, topic=Topic.REFUSAL)
    left_at = Membership.objects.filter(trial=trial, user=user).aggregate(last=Max("ended_at"))["last"]
    return (refusals.filter(at__gte=left_at) if left_at else refusals).count()
