"""The report as a PDF, set by typst. Every word reaches typst as JSON, so none is read as markup."""

import json
from pathlib import Path

import matplotlib
import typst

from analyses.report.pdf.content import content
from analyses.results import Results

_TEMPLATES = Path(__file__).parent


def pdf(results: Results) -> bytes:
    """The same results always give the same bytes. Nothing is written to disk."""
    return typst.compile(
        _TEMPLATES / "report.typ",
        root=_TEMPLATES,
        sys_inputs={"report": json.dumps(content(results))},
        # Libertinus comes with typst. DejaVu, for the letters that it lacks, comes with matplotlib.
        font_paths=[Path(matplotlib.get_data_path(), "fonts", "ttf")],
        ignore_system_fonts=True,
    )
