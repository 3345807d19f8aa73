from uuid import uuid4

from django.db import models

from monitoring.access.models import Trial, User
from monitoring.datasets.models import Extract, PlanVersion
from monitoring.encryption import EncryptedTextField
from monitoring.reports.models import Run


class CodeRequest(models.Model):
    """A DMC member's request to know which arm is which. That there is one is closed."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    trial = models.ForeignKey(Trial, models.PROTECT, related_name="code_requests")
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField(auto_now_add=True)
    reason = EncryptedTextField()
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    granted = models.BooleanField(null=True)

    class Meta:
        ordering = ["-asked_at"]
        constraints = [
            models.UniqueConstraint(fields=["trial", "asked_by"], condition=models.Q(granted=None), name="asked_once")
        ]

    def __str__(self) -> str:
        return "Request for the code"


class DataLock(models.Model):
    """The extract and plan version of the final analysis. Undone locks are kept, with the reason."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    trial = models.ForeignKey(Trial, models.PROTECT, related_name="+")
    extract = models.ForeignKey(Extract, models.PROTECT, related_name="+")
    plan_version = models.ForeignKey(PlanVersion, models.PROTECT, related_name="+")
    locked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    locked_at = models.DateTimeField(auto_now_add=True)
    unlocked_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    unlocked_at = models.DateTimeField(null=True)
    unlock_reason = EncryptedTextField(default="")

    class Meta:
        ordering = ["-locked_at"]
        constraints = [
            models.UniqueConstraint(fields=["trial"], condition=models.Q(unlocked_at=None), name="locked_once")
        ]

    def __str__(self) -> str:
        return "Data lock"

    @classmethod
    def current(cls, trial: Trial) -> "DataLock | None":
        return cls.objects.filter(trial=trial, unlocked_at=None).first()

    def candidates(self) -> models.QuerySet[Run]:
        """Drafts that could be the final report. One from before the lock might rest on another allocation."""
        drafts = Run.objects.filter(view="unblinded", status="finished", released_at=None)
        return drafts.filter(extract=self.extract, plan_version=self.plan_version, queued_at__gte=self.locked_at)


class Unblinding(models.Model):
    """A proposal to unblind the whole team, and its agreement."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    trial = models.ForeignKey(Trial, models.PROTECT, related_name="+")
    report = models.ForeignKey(Run, models.PROTECT, related_name="+")
    proposed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    proposed_at = models.DateTimeField(auto_now_add=True)
    agreed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    withdrawn_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["trial"], condition=models.Q(withdrawn_at=None), name="proposed_once"),
            models.CheckConstraint(
                condition=models.Q(agreed_by=None) | ~models.Q(agreed_by=models.F("proposed_by")),
                name="agreed_by_another",
            ),
        ]

    def __str__(self) -> str:
        return "Final unblinding"

    @classmethod
    def current(cls, trial: Trial) -> "Unblinding | None":
        return cls.objects.filter(trial=trial, withdrawn_at=None).first()
