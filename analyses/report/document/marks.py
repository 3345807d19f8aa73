"""What a report says of itself, in the same words in every format."""

from dataclasses import dataclass
from typing import Self

from analyses.blinding import DUMMY_NOTICE, View
from analyses.display.dates import long_date
from analyses.report.palette import MARKS
from analyses.results import OutputResult, Results

CODED_NOTICE = (
    "The arms are coded. The groups' order and colours, and the direction of each comparison, follow the code, "
    "and say nothing of which arm is which."
)
DUMMY_READERS = f"{DUMMY_NOTICE} It holds closed data, so it is for the statisticians only."
PREVIOUSLY = "previously"
"""What comes before a value from the last meeting's report."""


@dataclass(frozen=True)
class Mark:
    word: str
    """Open, Closed, Dummy or Final."""
    notice: str
    watermark: str = ""

    @classmethod
    def of(cls, results: Results) -> Self:
        if results.final:
            return cls("Final", "Unblinded. Released to the whole team.")
        if results.view.is_closed:
            return cls("Closed", "Confidential. For the closed session only.")
        if results.view is View.DUMMY:
            return cls("Dummy", "The allocation is made up. For the statisticians only.", "Dummy allocation")
        return cls("Open", "Pooled data only.")

    @property
    def colour(self) -> str:
        return MARKS[self.word]

    @property
    def label(self) -> str:
        return f"{self.word.upper()} REPORT"


def facts(results: Results) -> list[tuple[str, str]]:
    """For the title page."""
    return [
        ("Data cut-off", long_date(results.cutoff) if results.cutoff else "Not stated"),
        ("Participants", f"{results.participants:,}"),
        ("SAP version", results.sap_version or "Not stated"),
        ("View", results.view.value.capitalize()),
        *results.provenance.items(),
    ]


def notices(results: Results) -> list[str]:
    """For the title page, before the warnings."""
    said = {
        "The data are simulated.": results.simulated,
        CODED_NOTICE: results.view is View.CODED,
        DUMMY_READERS: results.view is View.DUMMY,
    }
    return [notice for notice, applies in said.items() if applies]


def footer(results: Results) -> str:
    """For every page, beside its number."""
    cutoff = f"Data cut-off {long_date(results.cutoff)}" if results.cutoff else ""
    return " · ".join(filter(None, ["Simulated data" if results.simulated else "", cutoff]))


def provenance(results: Results) -> list[tuple[str, str]]:
    return [
        *results.provenance.items(),
        ("Plan fingerprint", results.plan_fingerprint),
        ("Data fingerprint", results.fingerprint),
        ("Software", ", ".join(f"{name} {version}" for name, version in results.software.items())),
    ]


def listed_title(output: OutputResult) -> str:
    """For the contents, and the headings that they are made from."""
    return f"{output.title} (withheld)" if output.withheld else output.title


def byline(output: OutputResult) -> str:
    """For the line under an output's title."""
    section = f"SAP {output.sap_section}" if output.sap_section else ""
    return " · ".join(filter(None, [output.population, section, "" if output.prespecified else "Not prespecified"]))
