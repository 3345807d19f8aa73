"""The files that a whole report can be, and what a downloaded one is called."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from analyses.report.document.marks import Mark
from analyses.report.html import standalone
from analyses.report.tidy import results_csv
from analyses.results import Results

_LONGEST_PART = 40


class Format(NamedTuple):
    label: str
    content_type: str
    render: Callable[[Results], bytes]


# These two import late, because their libraries are slow to load and most runs need neither.
def _pdf(results: Results) -> bytes:
    from analyses.report.pdf import pdf

    return pdf(results)


def _word(results: Results) -> bytes:
    from analyses.report.word import word

    return word(results)


FORMATS = {
    "html": Format("HTML", "text/html; charset=utf-8", lambda results: standalone(results).encode()),
    "pdf": Format("PDF", "application/pdf", _pdf),
    "docx": Format("Word", "application/vnd.openxmlformats-officedocument.wordprocessingml.document", _word),
    "csv": Format("CSV", "text/csv; charset=utf-8", lambda results: results_csv(results).encode()),
}
"""By the ending of the file's name."""


def file_name(results: Results, ending: str, part: str = "") -> str:
    """Such as `CLOSED-my-trial-2025-06-30-primary.csv`, where `part` says which piece of the report it holds.

    The mark comes first, so that it shows where a name is cut short. The rest is safe in a header and on any disk.
    """
    words = [Mark.of(results).word.upper(), _slug(results.title), str(results.cutoff or ""), _slug(part)]
    return f"{'-'.join(filter(None, words))}.{ending}"


def _slug(text: str) -> str:
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    slug = "-".join(re.findall(r"[a-z0-9]+", plain.lower()))
    return slug if len(slug) <= _LONGEST_PART else slug[: _LONGEST_PART + 1].rsplit("-", 1)[0]
