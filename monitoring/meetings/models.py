from typing import Self
from uuid import uuid4

from django.db import models
from django.urls import reverse

from analyses.display.dates import long_date
from monitoring.access.models import Trial, User
from monitoring.datasets.models import Extract, PlanVersion
from monitoring.encryption import EncryptedTextField
from monitoring.reports.models import Run


class MeetingQuerySet(models.QuerySet["Meeting"]):
    def standing(self) -> Self:
        return self.filter(cancelled_at=None)


class Meeting(models.Model):
    """A meeting of the DMC. Everyone in the trial sees this row, so nothing closed may change it."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    trial = models.ForeignKey(Trial, models.PROTECT, related_name="+")
    date = models.DateField()
    cutoff = models.DateField()
    cancelled_at = models.DateTimeField(null=True)

    objects = MeetingQuerySet.as_manager()

    class Meta:
        ordering = ["-date", "cancelled_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["trial", "date"], condition=models.Q(cancelled_at=None), name="one_meeting_a_day"
            )
        ]

    def __str__(self) -> str:
        return f"DMC meeting of {long_date(self.date)}"

    def get_absolute_url(self) -> str:
        return reverse("meeting", args=[self.pk])

    @property
    def closed_session_url(self) -> str:
        return reverse("closed-session", args=[self.pk])

    @property
    def basis(self) -> "Basis | None":
        return self.bases.first()

    @property
    def recommendation(self) -> "Recommendation | None":
        return self.recommendations.first()


class Record(models.Model):
    """Written once and never edited. Of those that belong together, the latest supersedes the others."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    number = models.PositiveIntegerField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    written_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True
        ordering = ["-number"]

    def __str__(self) -> str:
        return f"Version {self.number}"


class Basis(Record):
    """The extract and plan version from which both of a meeting's reports are made."""

    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="bases")
    extract = models.ForeignKey(Extract, models.PROTECT, related_name="+")
    plan_version = models.ForeignKey(PlanVersion, models.PROTECT, related_name="+")
    reason = models.TextField()
    """Why it replaces the one before. Everyone in the trial reads it."""

    class Meta(Record.Meta):
        constraints = [models.UniqueConstraint(fields=["meeting", "number"], name="basis_numbered_once")]


class Decision(models.TextChoices):
    CONTINUE = "continue", "Continue as planned"
    MODIFY = "modify", "Continue with modifications"
    PAUSE = "pause", "Pause the trial"
    STOP = "stop", "Stop the trial"


class Recommendation(Record):
    """What the DMC tells everyone in the trial."""

    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="recommendations")
    decision = models.CharField(max_length=10, choices=Decision)
    note = models.TextField()

    class Meta(Record.Meta):
        constraints = [models.UniqueConstraint(fields=["meeting", "number"], name="recommendation_numbered_once")]


class Minutes(Record):
    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="minutes")
    text = EncryptedTextField()

    class Meta(Record.Meta):
        verbose_name = verbose_name_plural = "closed minutes"
        constraints = [models.UniqueConstraint(fields=["meeting", "number"], name="minutes_numbered_once")]


class AnalysisRequest(models.Model):
    """A DMC member's request for a further analysis. That there is one is closed, like its text."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="requests")
    text = EncryptedTextField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    written_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["written_at"]

    def __str__(self) -> str:
        return "Request for a further analysis"


class Answer(Record):
    request = models.ForeignKey(AnalysisRequest, models.PROTECT, related_name="answers")
    text = EncryptedTextField()
    report = models.ForeignKey(Run, models.PROTECT, null=True, related_name="+")

    class Meta(Record.Meta):
        constraints = [models.UniqueConstraint(fields=["request", "number"], name="answer_numbered_once")]
