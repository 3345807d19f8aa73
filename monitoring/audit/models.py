import json
from datetime import UTC
from hashlib import sha256
from typing import Any, NoReturn

from django.db import models

from monitoring.access.models import Trial, User
from monitoring.audit.topics import Exposure, Topic

NO_PREVIOUS = "0" * 64


class AppendOnly(Exception):
    def __init__(self) -> None:
        super().__init__("The audit trail is append-only.")


class EntryQuerySet(models.QuerySet["Entry"]):
    def update(self, **fields: Any) -> NoReturn:
        raise AppendOnly

    def delete(self) -> NoReturn:
        raise AppendOnly


class Entry(models.Model):
    """One link of a chain. Its `id` counts open and closed entries together, so it is never shown or hashed."""

    chain = models.CharField(max_length=60)
    number = models.PositiveBigIntegerField()
    at = models.DateTimeField()
    trial = models.ForeignKey(Trial, models.PROTECT, null=True, related_name="+")
    closed = models.BooleanField()
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    actor_name = models.TextField()
    """Copied, like the address, so that a later change to the account cannot alter what the entry says."""
    actor_email = models.TextField()
    topic = models.CharField(max_length=20, choices=Topic)
    sentence = models.TextField()
    subject = models.TextField()
    subject_id = models.CharField(max_length=36)
    exposure = models.CharField(max_length=20, choices=Exposure, blank=True)
    previous = models.CharField(max_length=64)
    digest = models.CharField(max_length=64)

    objects = EntryQuerySet.as_manager()

    class Meta:
        verbose_name_plural = "entries"
        constraints = [models.UniqueConstraint(fields=["chain", "number"], name="chain_never_forks")]
        indexes = [models.Index(fields=["trial", "at"], name="entries_by_time")]

    def __str__(self) -> str:
        return f"{self.chain} {self.number}"

    def save(self, **options: Any) -> None:
        if not self._state.adding:
            raise AppendOnly
        super().save(force_insert=True, using=options.get("using"))

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise AppendOnly

    def content(self) -> dict[str, str]:
        """What is hashed, and exported. A change here would break every stored chain."""
        return {
            "chain": self.chain,
            "number": str(self.number),
            "time": self.at.astimezone(UTC).isoformat(timespec="microseconds"),
            "trial": str(self.trial_id or ""),
            "session": "closed" if self.closed else "open",
            "account": str(self.actor_id or ""),
            "name": self.actor_name,
            "email": self.actor_email,
            "topic": str(self.topic),
            "event": self.sentence,
            "subject": self.subject,
            "subject_id": self.subject_id,
            "exposure": str(self.exposure),
            "previous": self.previous,
        }

    def computed_digest(self) -> str:
        return sha256(json.dumps(list(self.content().values()), separators=(",", ":")).encode()).hexdigest()
