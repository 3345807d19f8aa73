"""What a document says of itself, on its title page and on every other."""

from dataclasses import dataclass
from typing import Self

from analyses.blinding import DUMMY_NOTICE, View
from analyses.display.dates import long_date
from analyses.results import OutputResult, Results

CODED_NOTICE = (
    "The arms are coded. The groups' order and colours, and the direction of each comparison, follow the code, "
    "and say nothing of which arm is which."
)


@dataclass(frozen=True)
class Mark:
    word: str
    """Open, Closed, Dummy or Final."""
    notice: str
    colour: str
    watermark: str = ""

    @classmethod
    def of(cls, results: Results) -> Self:
        if results.final:
            return cls("Final", "Unblinded. Released to the whole team.", "#1c2530")
        if results.view.is_closed:
            return cls("Closed", "Confidential. For the closed session only.", "#a4161a")
        if results.view is View.DUMMY:
            return cls("Dummy", "The allocation is made up. For the statisticians only.", "#7a4b00", "Dummy allocation")
        return cls("Open", "Pooled data only.", "#1b6141")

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
        f"{DUMMY_NOTICE} It holds closed data, so it is for the statisticians only.": results.view is View.DUMMY,
    }
    return [notice for notice, applies in said.items() if applies]


def footer(results: Results) -> str:
    """For every page, beside its number."""
    cutoff = f"Data cut-off {long_date(results.cutoff)}" if results.cutoff else ""
    return " · ".join(filter(None, ["Simulated data" if results.simulated else "", cutoff]))


def byline(output: OutputResult) -> str:
    """For the line under an output's title."""
    section = f"SAP {output.sap_section}" if output.sap_section else ""
    return " · ".join(filter(None, [output.population, section, "" if output.prespecified else "Not prespecified"]))
