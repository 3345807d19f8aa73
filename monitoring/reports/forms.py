from typing import Any

from django import forms

from analyses.blinding import View
from analyses.display.dates import long_date
from monitoring.access.models import Trial
from monitoring.datasets.models import Extract, PlanVersion


class _ExtractField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Extract) -> str:
        return f"{obj}, to {long_date(obj.cutoff)}"


class RunForm(forms.Form):
    """The view comes from the button that was pressed, so there is no default to overlook."""

    view = forms.TypedChoiceField(choices=[(view, view) for view in View], coerce=View)

    def __init__(self, trial: Trial, *args: Any) -> None:
        super().__init__(*args)
        plans, extracts = PlanVersion.objects.filter(trial=trial), Extract.objects.accepted().filter(trial=trial)
        self.fields["plan"] = forms.ModelChoiceField(plans.defer("text"), label="Plan", empty_label=None)
        self.fields["extract"] = _ExtractField(extracts, label="Extract", empty_label=None)
