import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Literal
from uuid import uuid4

from django.db import models
from django.urls import reverse

from analyses.plan.variables import ALLOCATION
from monitoring import formats, storage
from monitoring.access.models import Trial, User
from monitoring.datasets.findings import Findings
from monitoring.encryption import EncryptedTextField

if TYPE_CHECKING:
    from analyses.plan.schema import Plan

UPLOAD_FORMAT = 1
"""How an extract or an allocation is stored. In format 1, each file is kept as it was uploaded, under its position."""


class Sight(models.TextChoices):
    """Why a plan's author could have seen unblinded data."""

    FINAL_UNBLINDING = "final-unblinding", "The trial had been unblinded"
    CLOSED_ROLE = "closed-role", "Held, or had held, a closed role"
    EXPOSURE = "exposure", "Had handled unblinded data"


class SharedVersions(models.Manager["PlanVersion"]):
    def get_queryset(self) -> "models.QuerySet[PlanVersion]":
        return super().get_queryset().filter(closed=False)


class PlanVersion(models.Model):
    """A plan as it was uploaded. Its text never changes: an amendment is a new version."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    trial = models.ForeignKey(Trial, models.PROTECT, related_name="plan_versions")
    number = models.PositiveIntegerField()
    closed = models.BooleanField(default=False)
    """For independent statisticians and closed runs alone. These are numbered apart, so that the rest have no gaps."""
    follows = models.PositiveIntegerField(default=0)
    """The number of the latest shared version when this one was saved."""
    file_name = EncryptedTextField()
    text = EncryptedTextField()
    sap_version = EncryptedTextField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    """The independent statistician who agreed to the columns that it opens up."""
    approved_at = models.DateTimeField(null=True)
    signed_off_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    signed_off_at = models.DateTimeField(null=True)
    reason = EncryptedTextField(blank=True)
    """Why the plan was amended."""
    author_sight = models.CharField(max_length=20, choices=Sight, blank=True)
    """As things stood at the upload. Blank for an author who was blind."""

    objects = SharedVersions()
    """The default, which `trial.plan_versions` uses too, so that no query meets a closed version unless it asks to."""
    with_closed = models.Manager["PlanVersion"]()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["trial", "closed", "number"], name="plan_numbered_once")]

    def __str__(self) -> str:
        return f"{'Closed plan' if self.closed else 'Plan'} version {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.pk])

    @classmethod
    def series(cls, trial: Trial, *, closed: bool) -> "models.QuerySet[PlanVersion]":
        return cls.with_closed.filter(trial=trial, closed=closed)

    @property
    def short_name(self) -> str:
        return f"{'Closed version' if self.closed else 'Version'} {self.number}"

    @property
    def position(self) -> float:
        """Its place in time among the shared versions."""
        return self.follows + 0.5 if self.closed else self.number

    def load(self) -> "Plan":
        from analyses import engine
        from analyses.plan.schema import FORMAT

        if stated := re.search(r"(?m)^format: *([0-9]{1,9})\s", self.text):
            formats.require_known("the plan", int(stated[1]), FORMAT)
        return engine.load_plan(self.text, self.file_name)


class ExtractQuerySet(models.QuerySet["Extract"]):
    def accepted(self) -> "ExtractQuerySet":
        return self.exclude(number=None)


class Extract(models.Model):
    """The files of one data cut-off. It gets a number when its uploader accepts it, and then stays for good."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    trial = models.ForeignKey(Trial, models.PROTECT, related_name="+")
    number = models.PositiveIntegerField(null=True)
    cutoff = models.DateField()
    checked_with = models.ForeignKey(PlanVersion, models.PROTECT, related_name="+")
    file_names = models.JSONField(default=list)
    format = models.PositiveSmallIntegerField(default=UPLOAD_FORMAT)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)

    objects = ExtractQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["trial", "number"], name="extract_numbered_once")]

    def __str__(self) -> str:
        return f"Extract {self.number}" if self.is_accepted else "New extract"

    def get_absolute_url(self) -> str:
        return reverse("extract", args=[self.pk])

    @property
    def is_accepted(self) -> bool:
        return self.number is not None

    @property
    def prefix(self) -> str:
        return f"extracts/{self.pk}"

    @property
    def file_keys(self) -> dict[str, str]:
        formats.require_known("the extract", self.format, UPLOAD_FORMAT)
        return {name: f"{self.prefix}/{position}" for position, name in enumerate(self.file_names)}

    def findings_key(self, version: PlanVersion, allocation: "Allocation | None") -> str:
        """Findings quote the data, so they are kept with the files and not in the database."""
        return f"{self.prefix}/findings-{version.pk}-{allocation.pk if allocation else 'alone'}.json"

    def findings(self) -> Findings:
        """Of its own files alone."""
        return formats.read(Findings, storage.read(self.findings_key(self.checked_with, None)))

    def keys_with(self, allocation: "Allocation | None") -> dict[str, str]:
        """An allocation supplied apart takes the place of any allocation file of the extract's own."""
        if allocation is None:
            return self.file_keys
        return {name: key for name, key in self.file_keys.items() if not is_allocation(name)} | allocation.file_keys

    @contextmanager
    def as_folder(self, allocation: "Allocation | Literal['current'] | None" = "current") -> Iterator[Path]:
        """Its files, with the trial's current allocation unless another, or none, is given."""
        chosen = Allocation.current(self.trial) if allocation == "current" else allocation
        with storage.as_folder(self.keys_with(chosen)) as folder:
            yield folder


class Allocation(models.Model):
    """Who is in which arm, supplied apart from the extracts. The latest is the current one, and all are kept."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    trial = models.ForeignKey(Trial, models.PROTECT, related_name="+")
    number = models.PositiveIntegerField(null=True)
    """Given when it comes into use."""
    checked_with = models.ForeignKey(PlanVersion, models.PROTECT, related_name="+")
    file_name = EncryptedTextField()
    format = models.PositiveSmallIntegerField(default=UPLOAD_FORMAT)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["trial", "number"], name="allocation_numbered_once")]

    def __str__(self) -> str:
        return f"Allocation {self.number}" if self.is_accepted else "New allocation"

    def get_absolute_url(self) -> str:
        return reverse("allocation", args=[self.pk])

    @classmethod
    def current(cls, trial: Trial) -> "Allocation | None":
        return cls.objects.filter(trial=trial).exclude(number=None).first()

    @property
    def is_accepted(self) -> bool:
        return self.number is not None

    @property
    def prefix(self) -> str:
        return f"allocations/{self.pk}"

    @property
    def file_keys(self) -> dict[str, str]:
        formats.require_known("the allocation", self.format, UPLOAD_FORMAT)
        return {ALLOCATION + PurePath(self.file_name).suffix.lower(): f"{self.prefix}/0"}

    @property
    def findings_key(self) -> str:
        return f"{self.prefix}/findings.json"

    def findings(self) -> Findings:
        return formats.read(Findings, storage.read(self.findings_key))


class SealedUpload(models.Model):
    """A blinded person's upload had the allocation or other sealed data in it, whether or not it was then kept."""

    trial = models.ForeignKey(Trial, models.PROTECT, related_name="+")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-uploaded_at"]

    def __str__(self) -> str:
        return f"Sealed data from {self.uploaded_by}"


class KeyCheck(models.Model):
    """One row, and a stored file to match, so that a wrong key is noticed before any trial's data are at stake."""

    PREFIX = "key-check/"

    token = EncryptedTextField()

    def __str__(self) -> str:
        return "Key check"

    @property
    def key(self) -> str:
        return self.PREFIX + self.token


def is_allocation(file_name: str) -> bool:
    return PurePath(file_name).stem.casefold() == ALLOCATION
