from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils import timezone

from analyses import limits


class AllocationForm(forms.Form):
    allocation = forms.FileField(
        label="Allocation file",
        allow_empty_file=True,
        help_text="One row for each participant, with the id and the arm under the headers that the plan gives them.",
    )


class _SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class _SeveralFilesField(forms.FileField):
    widget = _SeveralFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(file, initial) for file in data or [None]]


class ExtractForm(forms.Form):
    # An empty file is left to the checks, which name it.
    data_files = _SeveralFilesField(
        label="Data files",
        allow_empty_file=True,
        help_text="Choose all of the extract's files together, or one zip of them: CSV, Excel, Stata, SAS with its "
        f"catalogue, SPSS or Parquet. Up to {limits.in_words(limits.EXTRACT_BYTES)} in all.",
    )
    cutoff = forms.DateField(
        label="Data cut-off",
        widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"),
        help_text="The last day that the data cover. It is printed on every report made from them.",
    )

    def clean_cutoff(self) -> date:
        cutoff: date = self.cleaned_data["cutoff"]
        # It may already be tomorrow where the uploader is.
        if cutoff > timezone.localdate() + timedelta(days=1):
            raise forms.ValidationError("The cut-off cannot be in the future.")
        return cutoff
