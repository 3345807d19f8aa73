from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone

from analyses.blinding import View
from analyses.display.dates import long_date
from monitoring.reports.forms import leak_confirmation, prose
from monitoring.reports.models import Run


class DmcViewForm(forms.Form):
    view = forms.TypedChoiceField(choices=[(view, view) for view in View if view.is_closed], coerce=View)


class CodeRequestForm(forms.Form):
    reason = prose("Why the DMC needs the code", "Only the DMC reads this.")


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[(word, word) for word in ("reveal", "decline")])


class UnlockForm(forms.Form):
    reason = prose("Reason", "Everyone in the trial can read this.")

    def __init__(self, data: Any, *, confirms: bool) -> None:
        super().__init__(data)
        if confirms:
            self.fields["confirmed"] = leak_confirmation(required=True)


class _DraftField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Run) -> str:
        started = timezone.localtime(obj.queued_at)
        return f"Draft run by {obj.started_by} on {long_date(started.date())} at {started:%H:%M}"


class ProposalForm(forms.Form):
    def __init__(self, drafts: QuerySet[Run], data: Any) -> None:
        super().__init__(data)
        self.fields["report"] = _DraftField(drafts, label="Final report", empty_label=None)


class AgreementForm(forms.Form):
    understood = forms.BooleanField(
        label="I agree that the whole team be unblinded now", help_text="This cannot be undone."
    )
