from datetime import timedelta
from typing import Self
from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils import timezone

from analyses.blinding import View
from analyses.results import Results
from monitoring import storage
from monitoring.access.models import Trial, User
from monitoring.datasets.findings import Findings
from monitoring.datasets.models import Extract, PlanVersion

HEARTBEAT = timedelta(seconds=10)
STALE_AFTER = 6 * HEARTBEAT


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    FINISHED = "finished"
    FAILED = "failed"


class RunQuerySet(models.QuerySet["Run"]):
    def under_way(self) -> Self:
        return self.filter(status__in=[Status.QUEUED, Status.RUNNING])

    def released(self) -> Self:
        """Latest first: by the data's cut-off, and then by release, so that a correction comes before its original."""
        return self.exclude(released_at=None).order_by("-extract__cutoff", "-released_at")

    def stale(self) -> Self:
        """Runs whose worker has stopped giving signs of life."""
        return self.filter(status=Status.RUNNING, heartbeat_at__lt=timezone.now() - STALE_AFTER)


class Run(models.Model):
    """One plan version on one extract in one view. This row is the truth; a queue only carries its id.

    Runs have no serial number, because gaps in it would tell blinded people how often closed reports are made.
    """

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    trial = models.ForeignKey(Trial, models.PROTECT, related_name="+")
    plan_version = models.ForeignKey(PlanVersion, models.PROTECT, related_name="+")
    extract = models.ForeignKey(Extract, models.PROTECT, related_name="+")
    view = models.CharField(max_length=20)
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    queued_at = models.DateTimeField(auto_now_add=True)

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    heartbeat_at = models.DateTimeField(null=True)
    steps_done = models.PositiveIntegerField(default=0)
    steps = models.PositiveIntegerField(default=0)
    ended_at = models.DateTimeField(null=True)

    released_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    released_at = models.DateTimeField(null=True)

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-queued_at"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(released_at=None) | models.Q(status="finished"), name="released_when_finished"
            )
        ]

    def __str__(self) -> str:
        return f"{self.session.capitalize()} report"

    def get_absolute_url(self) -> str:
        return reverse("report", args=[self.pk])

    @property
    def is_closed(self) -> bool:
        return View(self.view).is_closed

    @property
    def session(self) -> str:
        return "closed" if self.is_closed else "open"

    @property
    def is_finished(self) -> bool:
        return self.status == Status.FINISHED

    @property
    def is_under_way(self) -> bool:
        return self.status in (Status.QUEUED, Status.RUNNING)

    @property
    def is_released(self) -> bool:
        return self.released_at is not None

    @property
    def stage(self) -> str:
        """How far a run that is under way has got, in words."""
        if self.status == Status.QUEUED:
            return "Waiting for a worker"
        return f"Analysing: {self.steps_done} of {self.steps} done" if self.steps else "Reading and checking the data"

    @property
    def results_key(self) -> str:
        """Each attempt has its own files, so a worker that was given up for dead cannot overwrite another's."""
        return f"runs/{self.pk}/results-{self.attempts}.json"

    @property
    def failure_key(self) -> str:
        return f"runs/{self.pk}/failure-{self.attempts}.json"

    def results(self) -> Results:
        return Results.model_validate_json(storage.read(self.results_key))

    def failure(self) -> Findings:
        """Empty when the worker died, or could not write down why the run failed."""
        try:
            return Findings.model_validate_json(storage.read(self.failure_key))
        except FileNotFoundError:
            return Findings(problems=[])
