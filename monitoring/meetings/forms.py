from typing import Any

from django import forms

from analyses.display.dates import long_date
from monitoring.access.models import Trial
from monitoring.datasets.models import Extract, PlanVersion
from monitoring.meetings.closed_session import linkable_reports
from monitoring.meetings.models import Decision, Meeting
from monitoring.reports.models import Run


def _day(label: str, help_text: str = "") -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    return forms.DateField(label=label, help_text=help_text, widget=widget)


def _prose(label: str, rows: int, help_text: str = "", required: bool = True) -> forms.CharField:
    # Some browsers send what is typed to their maker to have its spelling checked.
    widget = forms.Textarea({"rows": rows, "spellcheck": "false", "autocomplete": "off"})
    return forms.CharField(label=label, help_text=help_text, required=required, widget=widget)


class _PlanField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: PlanVersion) -> str:
        return f"{obj}, {'signed off' if obj.signed_off_at else 'not signed off'}"


class _ReportField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Run) -> str:
        inputs = f"{obj.extract} (data to {long_date(obj.extract.cutoff)}), {str(obj.plan_version).lower()}"
        return f"{inputs}, released {obj.released_at:%Y-%m-%d %H:%M}{', superseded' if obj.superseded_by else ''}"


class MeetingForm(forms.Form):
    date = _day("Date of the meeting")
    cutoff = _day("Data cut-off", "The last day that its reports cover. Its extract must have the same cut-off.")


class BasisForm(forms.Form):
    def __init__(self, meeting: Meeting, *args: Any, could_leak: bool) -> None:
        super().__init__(*args)
        extracts = Extract.objects.accepted().filter(trial=meeting.trial, cutoff=meeting.cutoff)
        plans = PlanVersion.objects.filter(trial=meeting.trial).defer("text")
        self.has_extracts = extracts.exists()
        self.fields["extract"] = forms.ModelChoiceField(
            extracts, label="Extract", empty_label=None, help_text=f"Those with data to {long_date(meeting.cutoff)}."
        )
        self.fields["plan"] = _PlanField(plans, label="Plan", empty_label=None)
        if basis := meeting.basis:
            self.initial = {"extract": basis.extract, "plan": basis.plan_version}
            self.fields["reason"] = _prose("Reason", 3, "Everyone in the trial reads it. Write nothing closed.")
            if could_leak:
                self.fields["nothing_closed"] = forms.BooleanField(label="The reason tells nothing of results by arm")


class RunForm(forms.Form):
    """The session comes from the button that was pressed, so there is no default to overlook."""

    session = forms.ChoiceField(choices=[("open", "open"), ("closed", "closed")])


class RecommendationForm(forms.Form):
    decision = forms.TypedChoiceField(
        label="Recommendation", choices=[("", "Choose one"), *Decision.choices], coerce=Decision
    )
    note = _prose("Outward note", 8, "What the trial’s team should do. Optional if nothing is to change.", False)


class MinutesForm(forms.Form):
    text = _prose("Closed minutes", 18)
    supersedes = forms.IntegerField(required=False)


class RequestForm(forms.Form):
    text = _prose("What would you like to see?", 6)


class AnswerForm(forms.Form):
    text = _prose("Answer", 6)

    def __init__(self, trial: Trial, *args: Any) -> None:
        super().__init__(*args)
        self.fields["report"] = _ReportField(
            linkable_reports(trial),
            label="Closed report",
            required=False,
            empty_label="None",
            help_text="To link a report, run and release it first.",
        )
