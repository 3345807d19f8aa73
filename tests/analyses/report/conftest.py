import pytest

from analyses.blinding import View
from analyses.results import OutputResult, Results, SectionResult


@pytest.fixture
def results_of():
    """Results with one output that holds the given blocks."""

    def build(*blocks, rows=(), label="Primary outcome", **changes):
        output = OutputResult(
            id="primary", number="1.1", kind="binary", title=label, population=label, rows=rows, blocks=blocks
        )
        fields = {
            "title": label,
            "sap_version": "1.0",
            "view": View.OPEN,
            "cutoff": None,
            "participants": 1200,
            "fingerprint": "abc123",
            "software": {"trialstats": "0.1.0"},
            "conventions": ["Quartiles are type 2."],
            "warnings": [],
            "sections": [SectionResult(number="1", title=label, outputs=[output])],
        }
        return Results(**fields | changes)

    return build
