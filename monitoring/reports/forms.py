from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils import timezone

from analyses.blinding import View
from analyses.display.dates import long_date
from analyses.results import Results
from monitoring.access.models import Trial
from monitoring.datasets.models import Extract, PlanVersion
from monitoring.reports.models import Run
from monitoring.reports.presenting import WHOLE_REPORT


class _ExtractField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Extract) -> str:
        return f"{obj}, to {long_date(obj.cutoff)}"


class PlanAndExtractForm(forms.Form):
    def __init__(self, trial: Trial, *args: Any) -> None:
        super().__init__(*args)
        plans, extracts = PlanVersion.objects.filter(trial=trial), Extract.objects.accepted().filter(trial=trial)
        self.fields["plan"] = forms.ModelChoiceField(plans.defer("text"), label="Plan", empty_label=None)
        self.fields["extract"] = _ExtractField(extracts, label="Extract", empty_label=None)


class RunForm(PlanAndExtractForm):
    """The view comes from the button that was pressed, so there is no default to overlook."""

    view = forms.TypedChoiceField(choices=[(view, view) for view in View], coerce=View)

    def __init__(self, trial: Trial, *args: Any, with_closed: bool = False) -> None:
        super().__init__(trial, *args)
        if with_closed:
            self.fields["plan"] = forms.ModelChoiceField(PlanVersion.with_closed.filter(trial=trial))


def prose(label: str, help_text: str = "", *, required: bool = True, most: int = 2000) -> forms.CharField:
    widget = forms.Textarea({"rows": 3})
    return forms.CharField(label=label, help_text=help_text, required=required, max_length=most, widget=widget)


def leak_confirmation(*, required: bool) -> forms.BooleanField:
    return forms.BooleanField(
        label="Nothing that I have written here tells of results by arm, or hints at them",
        help_text="You hold a closed role, and blinded people will read these words.",
        required=required,
        error_messages={"required": "Read your words again, and confirm this."},
    )


class CommentaryForm(forms.Form):
    def __init__(self, results: Results, written: Mapping[str, str], data: Any, *, confirms: bool) -> None:
        super().__init__(data)
        labels = {output.id: f"{output.number} {output.title}" for output in results.outputs}
        self.outputs = {"whole": WHOLE_REPORT} | {f"on-{output}": output for output in labels}
        for name, output in self.outputs.items():
            self.fields[name] = prose(labels.get(output, "The report as a whole"), required=False, most=10_000)
            self.initial[name] = written.get(output, "")
        if confirms:
            self.fields["confirmed"] = leak_confirmation(required=False)

    def texts(self) -> dict[str, str]:
        return {output: self.cleaned_data[name] for name, output in self.outputs.items()}


class ReleaseForm(forms.Form):
    def __init__(self, correctable: Iterable[Run], data: Any, *, confirms: bool) -> None:
        super().__init__(data)
        self.reports = {str(run.pk): run for run in correctable}
        if self.reports:
            choices = [("", "None: this is a new report"), *((key, _dated(run)) for key, run in self.reports.items())]
            self.fields["corrects"] = forms.ChoiceField(
                label="Report that it corrects", choices=choices, required=False
            )
            self.fields["reason"] = prose("Reason for the correction", "Shown on both reports.", required=False)
            if confirms:
                self.fields["confirmed"] = leak_confirmation(required=bool(data and data.get("reason", "").strip()))

    def correction(self) -> tuple[Run | None, str]:
        return self.reports.get(self.cleaned_data.get("corrects", "")), self.cleaned_data.get("reason", "")


def _dated(run: Run) -> str:
    released = timezone.localtime(run.released_at)
    return f"{run}, data to {long_date(run.extract.cutoff)}, released {long_date(released.date())} at {released:%H:%M}"
