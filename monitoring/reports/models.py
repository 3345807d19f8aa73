import json
from collections.abc import Sequence
from datetime import timedelta
from hashlib import sha256
from typing import TYPE_CHECKING, Any, NamedTuple, Self
from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils import timezone

from analyses.blinding import View
from analyses.results import Results
from monitoring import storage
from monitoring.access.models import Trial, User
from monitoring.audit.topics import Exposure
from monitoring.datasets.findings import Findings
from monitoring.datasets.models import Allocation, Extract, PlanVersion
from monitoring.encryption import EncryptedTextField
from monitoring.reports.presenting import Remark
from monitoring.reports.unchanging import Altered, Settled, Unchanging, UnchangingQuerySet

if TYPE_CHECKING:
    from analyses.code import Code

HEARTBEAT = timedelta(seconds=10)
STALE_AFTER = 6 * HEARTBEAT


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    FINISHED = "finished"
    FAILED = "failed"


class Setting(NamedTuple):
    meeting_id: str = ""
    meeting_name: str = ""
    earlier: Sequence[str] = ()
    """The ids of the earlier meetings' reports with which it is compared."""


class RunQuerySet(UnchangingQuerySet["Run"]):
    def under_way(self) -> Self:
        return self.filter(status__in=[Status.QUEUED, Status.RUNNING])

    def released(self) -> Self:
        """Latest first: by the data's cut-off, and then by release, so that a correction comes before its original."""
        return self.exclude(released_at=None).order_by("-extract__cutoff", "-released_at")

    def stale(self) -> Self:
        """Runs whose worker has stopped giving signs of life."""
        return self.filter(status=Status.RUNNING, heartbeat_at__lt=timezone.now() - STALE_AFTER)


class Run(Unchanging):
    """One plan version on one extract in one view. This row is the truth; a queue only carries its id.

    Runs have no serial number, because gaps in it would tell blinded people how often closed reports are made.
    """

    SETTLED = models.Q(released_at__isnull=False)

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    trial = models.ForeignKey(Trial, models.PROTECT, related_name="+")
    plan_version = models.ForeignKey(PlanVersion, models.PROTECT, related_name="+")
    extract = models.ForeignKey(Extract, models.PROTECT, related_name="+")
    allocation = models.ForeignKey(Allocation, models.PROTECT, null=True, related_name="+")
    """The one supplied apart from the extract, if any. Only a closed run has one."""
    view = models.CharField(max_length=20)
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    queued_at = models.DateTimeField(auto_now_add=True)

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    heartbeat_at = models.DateTimeField(null=True)
    steps_done = models.PositiveIntegerField(default=0)
    steps = models.PositiveIntegerField(default=0)
    ended_at = models.DateTimeField(null=True)
    results_digest = models.CharField(max_length=64, default="")
    digest = models.CharField(max_length=64, default="")

    released_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    released_at = models.DateTimeField(null=True)
    is_final = models.BooleanField(default=False)
    """For the whole team once it is released, which only final unblinding can bring about."""
    corrects = models.OneToOneField("self", models.PROTECT, null=True, related_name="correction")
    correction_reason = EncryptedTextField(default="")
    setting = models.JSONField(default=dict)
    """Its `Setting` at release."""

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-queued_at"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(released_at=None) | models.Q(status="finished"), name="released_when_finished"
            ),
            models.CheckConstraint(
                condition=models.Q(released_at=None) | ~models.Q(view="dummy"), name="dummy_never_released"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.session.capitalize()} report{' (coded)' if self.view == View.CODED else ''}"

    def get_absolute_url(self) -> str:
        return reverse("report", args=[self.pk])

    @property
    def is_closed(self) -> bool:
        return View(self.view).is_closed

    @property
    def session(self) -> str:
        if self.is_final and self.is_released:
            return "final"
        return "closed" if self.is_closed else self.view

    @property
    def is_confidential(self) -> bool:
        """A dummy report is not closed, but it holds pooled outcomes."""
        return self.session in ("closed", "dummy")

    @property
    def data_mark(self) -> str:
        """For the name of a file of participants' data, which final unblinding does not open."""
        return {"coded": "CLOSED-coded", "unblinded": "CLOSED"}.get(self.view, self.view.upper())

    @property
    def exposure(self) -> Exposure:
        return Exposure(self.view) if self.is_closed else Exposure.NONE

    @property
    def superseded_by(self) -> "Run | None":
        return getattr(self, "correction", None)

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
        """As the engine made them. Raises `Altered` if they, or anything released with them, have changed."""
        self.check_digest(self.remarks())
        text = storage.read(self.results_key)
        if sha256(text.encode()).hexdigest() != self.results_digest:
            raise Altered
        return Results.model_validate_json(text)

    def remarks(self) -> list[Remark]:
        return [Remark(*row) for row in self.commentary.values_list(*Remark._fields)]

    def digest_with(self, remarks: Sequence[Remark]) -> str:
        """Covers the results. From release on, it also covers the commentary, the setting and what is corrected."""
        released = [self.is_final, self.corrects_id, self.correction_reason, remarks, self.setting]
        covered = [self.pk, self.view, self.results_digest, *(released if self.is_released else [])]
        return sha256(json.dumps(covered, default=str, sort_keys=True).encode()).hexdigest()

    def check_digest(self, remarks: Sequence[Remark]) -> None:
        if self.digest_with(remarks) != self.digest:
            raise Altered

    def code(self) -> "Code | None":
        return CodeKey.objects.get(trial=self.trial).load() if self.view == View.CODED else None

    def failure(self) -> Findings:
        """Empty when the worker died, or could not write down why the run failed."""
        try:
            return Findings.model_validate_json(storage.read(self.failure_key))
        except FileNotFoundError:
            return Findings(problems=[])


class JobQuerySet(models.QuerySet["Job"]):
    def stale(self) -> Self:
        return self.filter(status=Status.RUNNING, heartbeat_at__lt=timezone.now() - STALE_AFTER)


class Job(models.Model):
    """A file of a report's that a worker is to make."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    run = models.ForeignKey(Run, models.CASCADE, related_name="+")
    file = models.CharField(max_length=30)
    queued_at = models.DateTimeField(auto_now_add=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    heartbeat_at = models.DateTimeField(null=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "file"], name="asked_for_once")]

    def __str__(self) -> str:
        return self.file

    @property
    def stage(self) -> str:
        return "Waiting for a worker" if self.status == Status.QUEUED else "Writing the file"


class CommentaryQuerySet(UnchangingQuerySet["Commentary"]):
    pass


class Commentary(Unchanging):
    """One statistician's words on one output, or on the whole report."""

    SETTLED = models.Q(run__released_at__isnull=False)

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    run = models.ForeignKey(Run, models.PROTECT, related_name="commentary")
    output = models.TextField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    signed = models.CharField(max_length=150)
    """The author's name at the time."""
    text = EncryptedTextField()
    written_at = models.DateTimeField(auto_now_add=True)

    objects = CommentaryQuerySet.as_manager()

    class Meta:
        ordering = ["written_at", "id"]
        constraints = [models.UniqueConstraint(fields=["run", "output", "author"], name="commented_once")]

    def save(self, *args: Any, **kwargs: Any) -> None:
        if Run.objects.filter(Run.SETTLED, pk=self.run_id).exists():
            raise Settled("A released report takes no more commentary.")
        super().save(*args, **kwargs)


class CodeKeyQuerySet(UnchangingQuerySet["CodeKey"]):
    pass


class CodeKey(Unchanging):
    """Which arm each group of a trial's coded reports stands for. Drawn for its first coded run."""

    SETTLED = models.Q()

    trial = models.OneToOneField(Trial, models.PROTECT, primary_key=True, related_name="+")
    text = EncryptedTextField()

    objects = CodeKeyQuerySet.as_manager()

    def load(self) -> "Code":
        from analyses.code import Code

        return Code.model_validate_json(self.text)
