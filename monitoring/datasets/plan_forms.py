from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from analyses import limits
from monitoring.datasets.extract_forms import ExtractForm


def _reason() -> forms.CharField:
    return forms.CharField(
        label="Reason for the amendment",
        max_length=2000,
        widget=forms.Textarea({"rows": 3, "spellcheck": "false"}),
        help_text="It is kept with the version, and cannot be changed.",
    )


class PlanForm(forms.Form):
    plan = forms.FileField(label="Plan file", help_text="A YAML file.")
    reason = _reason()

    def __init__(self, *args: Any, amends: bool) -> None:
        super().__init__(*args)
        if not amends:
            del self.fields["reason"]

    def clean_plan(self) -> "UploadedFile[bytes]":
        plan: UploadedFile[bytes] = self.cleaned_data["plan"]
        if (plan.size or 0) > limits.PLAN_BYTES:
            raise forms.ValidationError(
                f"{plan.name} is larger than {limits.in_words(limits.PLAN_BYTES)}, which is too large for a plan."
            )
        return plan


class EditorForm(forms.Form):
    use_required_attribute = False

    text = forms.CharField(strip=False, error_messages={"required": "The plan is empty."})
    with_data = forms.BooleanField(required=False)
    reason = _reason()
    latest_shared = forms.IntegerField(min_value=0)
    latest_closed = forms.IntegerField(min_value=0, required=False)

    def __init__(self, data: Any, *, initial: dict[str, object], needs_reason: bool) -> None:
        super().__init__(data, initial=initial)
        self.fields["reason"].required = needs_reason

    @property
    def typed(self) -> str:
        """Valid or not. A browser sends its line ends as CR LF."""
        return str(self["text"].value() or "").replace("\r\n", "\n")

    def catch_up(self, field: str, number: int) -> None:
        """The page that is sent back shows this version, so the next save may supersede it."""
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data[field] = str(number)


class DraftForm(forms.Form):
    data_files = ExtractForm.base_fields["data_files"]
    arm = forms.CharField(
        label="Column that holds the arm",
        required=False,
        max_length=500,
        help_text="Its header, as in the file. Leave this empty if you do not know, or the export has no arms in it.",
    )
