from typing import TYPE_CHECKING
from uuid import uuid4

from django.db import models
from django.urls import reverse

from monitoring import storage
from monitoring.access.models import Trial, User
from monitoring.datasets.findings import Findings

if TYPE_CHECKING:
    from analyses.plan.schema import Plan


class PlanVersion(models.Model):
    """A plan as it was uploaded. Its text never changes: an amendment is a new version."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    trial = models.ForeignKey(Trial, models.PROTECT, related_name="plan_versions")
    number = models.PositiveIntegerField()
    file_name = models.CharField(max_length=255)
    text = models.TextField()
    sap_version = models.TextField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    """The independent statistician who agreed to the columns that it opens up."""
    approved_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["trial", "number"], name="plan_numbered_once")]

    def __str__(self) -> str:
        return f"Plan version {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.pk])

    def load(self) -> "Plan":
        from analyses import engine

        return engine.load_plan(self.text, self.file_name)

    def loosens(self, earlier: "PlanVersion") -> list[str]:
        """The columns that this version restricts less than `earlier` did."""
        from analyses import engine

        return [] if earlier == self else engine.loosened(earlier.load(), self.load())

    def reopened(self) -> list[str]:
        """The columns that this version restricts less than an earlier one with which data were stored."""
        in_use = Extract.objects.filter(trial=self.trial).values("checked_with")
        earlier = PlanVersion.objects.filter(pk__in=in_use, number__lt=self.number)
        return list(dict.fromkeys(column for version in earlier for column in self.loosens(version)))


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
        return {name: f"{self.prefix}/{position}" for position, name in enumerate(self.file_names)}

    @property
    def findings_key(self) -> str:
        """Findings quote the data, so they are kept with the files and not in the database."""
        return f"{self.prefix}/findings.json"

    def findings(self) -> Findings:
        return Findings.model_validate_json(storage.read(self.findings_key))
