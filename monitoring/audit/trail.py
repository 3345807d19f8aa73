"""Writing to the audit trail.

A trial has an open and a closed chain, so that the open one has no gap where something closed happened. What belongs
to no trial goes in its actor's own chain.
"""

from uuid import UUID

from django.db import IntegrityError, models, transaction
from django.utils import timezone
from django.utils.text import capfirst

from monitoring.access.models import Invitation, Membership, Trial, User
from monitoring.audit.models import NO_PREVIOUS, Entry
from monitoring.audit.topics import Exposure, Topic


@transaction.atomic
def record(
    actor: User | None,
    trial: Trial | None,
    topic: Topic,
    sentence: str,
    subject: models.Model | None = None,
    closed: bool = False,
    exposure: Exposure = Exposure.NONE,
) -> Entry:
    """Joins the caller's transaction. The sentence holds no trial data and nothing that a user typed.

    An entry with an exposure is always closed. This takes the trial's lock, so an action that locks or changes other
    rows must call `trial.lock()` before it does.
    """
    closed = closed or exposure != Exposure.NONE
    if trial:
        lock(trial)
    entry = Entry(
        chain=_chain(actor, trial, closed),
        trial=trial,
        closed=closed,
        actor=actor,
        actor_name=actor.name if actor else "",
        actor_email=actor.email if actor else "",
        topic=topic,
        sentence=sentence,
        subject=_describe(subject) if subject else "",
        # A serial number could show, by its gaps, that closed things exist.
        subject_id=str(subject.pk) if subject and isinstance(subject.pk, UUID) else "",
        exposure=exposure,
    )
    while not _append(entry):
        pass
    return entry


def has_seen_unblinded(user: User, trial: Trial) -> bool:
    """The answer is itself closed: where a DMC reads coded reports, it tells that the code was revealed."""
    return Entry.objects.filter(trial=trial, actor=user, exposure=Exposure.UNBLINDED).exists()


def lock(trial: Trial) -> None:
    """The lock of `Trial.lock`, since two locks could be taken in either order. The caller's copy is left as it is."""
    Trial.objects.select_for_update().values_list("pk").get(pk=trial.pk)


def _chain(actor: User | None, trial: Trial | None, closed: bool) -> str:
    if trial:
        return f"trial/{trial.pk}/{'closed' if closed else 'open'}"
    return f"account/{actor.pk}" if actor else "server"


def _describe(subject: models.Model) -> str:
    """Only people are named: the name of anything else might come from a plan or an extract."""
    if isinstance(subject, User | Membership | Invitation):
        return str(subject)
    return capfirst(str(subject._meta.verbose_name))


def _append(entry: Entry) -> bool:
    """False if another writer took the place first, as one can in a chain that has no trial to lock."""
    chain = Entry.objects.filter(chain=entry.chain)
    number, entry.previous = chain.order_by("number").values_list("number", "digest").last() or (0, NO_PREVIOUS)
    entry.number, entry.at = number + 1, timezone.now()
    entry.digest = entry.computed_digest()
    try:
        with transaction.atomic():
            entry.save()
    except IntegrityError:
        if chain.filter(number=entry.number).exists():
            return False
        raise
    return True
