from typing import Any

from django import forms

from monitoring.access.models import User
from monitoring.audit.models import EntryQuerySet
from monitoring.audit.topics import Exposure, Topic

_LOOKUPS = {
    "person": "actor",
    "topic": "topic",
    "session": "closed",
    "exposure": "exposure",
    "since": "at__date__gte",
    "until": "at__date__lte",
}


def _day(label: str) -> forms.DateField:
    return forms.DateField(label=label, required=False, widget=forms.DateInput({"type": "date"}))


class FilterForm(forms.Form):
    """Its choices come only from entries that the reader may see."""

    person = forms.ModelChoiceField(User.objects.none(), empty_label="Anyone", required=False)
    topic = forms.ChoiceField(choices=[("", "Any"), *Topic.choices], required=False)
    session = forms.TypedChoiceField(
        label="Open or closed",
        choices=[("", "Both"), ("open", "Open"), ("closed", "Closed")],
        coerce=lambda session: session == "closed",
        required=False,
    )
    exposure = forms.ChoiceField(
        label="Data seen",
        choices=[("", "Any or none"), *((kind, kind.label) for kind in Exposure if kind)],
        required=False,
    )
    since = _day("From")
    until = _day("To")

    def __init__(self, given: Any, entries: EntryQuerySet, *, closed: bool) -> None:
        super().__init__(given)
        self.entries = entries
        people = User.objects.filter(pk__in=entries.values("actor")).order_by("name")
        self.fields["person"].queryset = people  # type: ignore[attr-defined]
        if not closed:
            del self.fields["session"], self.fields["exposure"]

    def matching(self) -> EntryQuerySet:
        """Nothing matches a filter that cannot be read."""
        if not self.is_valid():
            return self.entries.none()
        chosen = {_LOOKUPS[name]: value for name, value in self.cleaned_data.items() if value not in (None, "")}
        return self.entries.filter(**chosen)
