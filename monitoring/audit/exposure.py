"""Who has seen, or supplied, data by arm."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count, Max, Min

from monitoring.access.models import Trial, User
from monitoring.audit.models import Entry
from monitoring.audit.topics import Exposure


@dataclass(frozen=True)
class Witness:
    user: User
    first: datetime
    last: datetime
    times: int
    while_blind: bool
    """Whether the first time came before final unblinding."""


def witnesses(trial: Trial, exposure: Exposure) -> list[Witness]:
    entries = Entry.objects.filter(trial=trial, exposure=exposure).exclude(actor=None)
    spans = entries.values_list("actor").annotate(first=Min("at"), last=Max("at"), times=Count("pk")).order_by("first")
    users = User.objects.in_bulk([span[0] for span in spans])
    return [
        Witness(users[actor], first, last, times, while_blind=not trial.unblinded_at or first < trial.unblinded_at)
        for actor, first, last, times in spans
    ]
