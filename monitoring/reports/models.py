import json
from collections.abc import Sequence
from hashlib import sha256
from typing import TYPE_CHECKING, Any, NamedTuple, Self
from uuid import uuid4

from django.db import models
from django.urls import reverse

from analyses.blinding import View
from analyses.results import Results
from monitoring import formats, storage
from monitoring.access.models import Trial, User
from monitoring.audit.topics import Exposure
from monitoring.datasets.findings import Findings
from monitoring.datasets.models import Allocation, Extract, PlanVersion
from monitoring.encryption import EncryptedTextField
from monitoring.reports.presenting import Remark
from monitoring.reports.unchanging import Altered, Settled, Unchanging, UnchangingQuerySet

if TYPE_CHECKING:
    from analyses.code import Code


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    FINISHED = "finished"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Cause(models.TextChoices):
    """Why a run failed, when it was not for a problem in the plan or the data. None of these quotes either."""

    TIME_LIMIT = (
        "time-limit",
        "It reached this server's time limit. Simplify its slowest outputs, or ask whoever runs the server to raise "
        "TRIALSTATS_RUN_MINUTES.",
    )
    WORKER_LOST = "worker-lost", "Its worker died three times at the same step, perhaps for want of memory."
    ROLE_ENDED = "role-ended", "The person who started it no longer has the role that it needs."
    DISK_FULL = "disk-full", "The server's disk is full."
    MIXED_SOFTWARE = "mixed-software", "Its workers had different versions of the software, as during an upgrade."
    DEFECT = "defect", "It stopped on a fault in trialstats or on its server. The server's log says where."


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


class Run(Unchanging):
    """One plan version on one extract in one view. This row is the truth; a message only wakes a worker.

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
    outputs_done = models.PositiveIntegerField(default=0)
    outputs = models.PositiveIntegerField(default=0)
    seconds_worked = models.FloatField(default=0)
    """Summed over its workers."""
    cause = models.CharField(max_length=20, default="")
    findings = EncryptedTextField(default="")
    """The problems that made it fail."""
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
    def is_cancelled(self) -> bool:
        return self.status == Status.CANCELLED

    @property
    def is_released(self) -> bool:
        return self.released_at is not None

    @property
    def stage(self) -> str:
        """How far a run that is under way has got, in words."""
        if self.status == Status.QUEUED:
            return "Waiting for a worker"
        if not self.outputs_done:
            return "Reading and checking the data"
        return f"Analysing: {self.outputs_done} of {self.outputs} done"

    @property
    def reason(self) -> str:
        return Cause(self.cause).label if self.cause else ""

    @property
    def results_key(self) -> str:
        return f"runs/{self.pk}/results.json"

    def results(self) -> Results:
        """As the engine made them. Raises `Altered` if they, or anything released with them, have changed."""
        self.check_digest(self.remarks())
        text = storage.read(self.results_key)
        if sha256(text.encode()).hexdigest() != self.results_digest:
            raise Altered
        return formats.read(Results, text)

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
        """Empty unless it failed for a problem in the plan or the data."""
        return formats.read(Findings, self.findings) if self.findings else Findings(problems=[])


class Work(models.Model):
    """What one worker does at a time. Only `claims` changes whose it is."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    run = models.ForeignKey(Run, models.CASCADE, related_name="+")
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    claim = models.UUIDField(null=True)
    """New at each attempt, so that a worker which was given up for dead can change nothing."""
    heartbeat_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True


class Step(Work):
    """A piece of a run that is under way. Its ending removes them all."""

    class Kind(models.TextChoices):
        OUTLINE = "outline"
        OUTPUT = "output"
        ASSEMBLY = "assembly"

    kind = models.CharField(max_length=10, choices=Kind, default=Kind.OUTLINE)
    place = models.PositiveIntegerField(default=0)
    needs = models.JSONField(default=list)
    """The places of the outputs that it draws on."""
    built = EncryptedTextField(default="")
    """Its output, once finished, which only other steps read."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "place"], name="step_made_once")]

    def __str__(self) -> str:
        return f"Run {self.run_id}"


class Job(Work):
    """A file of a report's that a worker is to make."""

    file = models.CharField(max_length=30)
    queued_at = models.DateTimeField(auto_now_add=True)
    cause = models.CharField(max_length=20, default="")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "file"], name="asked_for_once")]

    def __str__(self) -> str:
        return f"Making {self.file} of report {self.run_id}"

    @property
    def reason(self) -> str:
        return Cause(self.cause).label if self.cause else ""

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

        return formats.read(Code, self.text)
