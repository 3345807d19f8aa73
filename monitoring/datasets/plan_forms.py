from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

LARGEST_PLAN = 2**20


class PlanForm(forms.Form):
    plan = forms.FileField(label="Plan file", help_text="A YAML file, saved as UTF-8.")
    reason = forms.CharField(
        label="Reason for the amendment",
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
        help_text="It is kept with the version, and cannot be changed.",
    )

    def __init__(self, *args: Any, amends: bool) -> None:
        super().__init__(*args)
        if not amends:
            del self.fields["reason"]

    def clean_plan(self) -> "UploadedFile[bytes]":
        plan: UploadedFile[bytes] = self.cleaned_data["plan"]
        if (plan.size or 0) > LARGEST_PLAN:
            raise forms.ValidationError(f"{plan.name} is larger than 1 MB, which is too large for a plan.")
        return plan
