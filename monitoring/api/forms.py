import json
from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpRequest

from analyses.blinding import Access, View
from monitoring.api.endpoints import ApiError
from monitoring.api.models import REACHES
from monitoring.datasets.extract_forms import ExtractForm

MOST_DAYS = 366


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="What will use it, such as “Nightly export”. Only you see this.")
    reach = forms.TypedChoiceField()
    days = forms.IntegerField(label="Days until it expires", min_value=1, max_value=MOST_DAYS, initial=90)

    def __init__(self, data: Any, reaches: Sequence[Access]) -> None:
        super().__init__(data)
        choices = [(reach.value, REACHES[reach]) for reach in reaches]
        self.fields["reach"] = forms.TypedChoiceField(label="What it reaches", choices=choices, coerce=Access)


class UploadForm(ExtractForm):
    """The browser sends a date one way only. A script could send 03/04/2025, and mean either day."""

    cutoff = forms.DateField(input_formats=["%Y-%m-%d"], error_messages={"invalid": "Write the date as YYYY-MM-DD."})


class RunForm(forms.Form):
    extract = forms.UUIDField(error_messages={"invalid": "Give an extract's id."})
    view = forms.TypedChoiceField(
        choices=[(view.value, view.value) for view in View],
        coerce=View,
        error_messages={"invalid_choice": f"Choose from: {', '.join(View)}."},
    )


def cleaned(form_class: type[forms.Form], request: HttpRequest) -> dict[str, Any]:
    """The fields of a form or of a JSON object. A misspelt one is refused, not passed over."""
    data = _json_fields(request) if request.content_type == "application/json" else request.POST
    form = form_class(data, request.FILES)
    faults = [f"{name}: There is no such field." for name in (*data, *request.FILES) if name not in form.fields]
    faults += [f"{name}: {message}" for name, messages in form.errors.items() for message in messages]
    if faults:
        raise ApiError(400, " ".join(faults))
    return form.cleaned_data


def _json_fields(request: HttpRequest) -> dict[str, str]:
    try:
        data = json.loads(request.body)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or not all(isinstance(value, str) for value in data.values()):
        raise ApiError(400, "The body must be a JSON object whose values are strings.")
    return data
