"""Entries as CSV, with all that is needed to check their hashes."""

import csv
from collections.abc import Iterable
from io import StringIO

from django.utils import timezone

from analyses.report.formulas import as_text
from monitoring.audit.models import Entry


def as_csv(entries: Iterable[Entry]) -> str:
    text = StringIO()
    rows = csv.writer(text)
    rows.writerow([*Entry(at=timezone.now()).content(), "hash"])
    rows.writerows([*map(as_text, entry.content().values()), entry.digest] for entry in entries)
    return text.getvalue()
