"""A comparative output whose outcomes are measurements."""

from typing import Annotated

from pydantic import Field

from analyses.display.blocks import Cell
from analyses.display.numbers import numbers
from analyses.display.precision import judged_decimals
from analyses.estimation.methods import SCALES
from analyses.estimation.response import Response
from analyses.extract.sample import Group, Sample
from analyses.methods.descriptive import describe
from analyses.outputs.comparative.options import Described
from analyses.outputs.comparative.outcomes import NumberOutcome, OfOutcomes
from analyses.outputs.measurements import QUARTILE_CONVENTIONS
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.models import Measure
from analyses.plan.references import Keep


class Measured(OfOutcomes):
    outcomes: Annotated[list[NumberOutcome], Keep.SOME] = Field(min_length=1)
    """Number columns."""

    def describe(self, response: Response, group: Group, key: Key, sheet: Sheet) -> Described:
        found = describe(response.values[group.mask & response.known])
        sheet.record(key, **found._replace(missing=group.size - found.n)._asdict())
        sheet.follows(QUARTILE_CONVENTIONS["type-2"])
        one = _pattern(response)
        lines: dict[str, Cell] = {
            "n": numbers("{}", found.n),
            "Mean (SD)": numbers(f"{one} ({one})", found.mean, found.sd),
            "Median (Q1, Q3)": numbers(f"{one} ({one}, {one})", found.median, found.q1, found.q3),
        }
        return Described(numbers(f"{one} ({one}); {{}}", found.mean, found.sd, found.n), lines)

    def footnotes(self, sample: Sample) -> list[str]:
        return []

    def legend(self, sample: Sample) -> str:
        return " ".join(["Mean (SD); n.", *self.footnotes(sample)])

    def pattern(self, response: Response, measure: Measure) -> str:
        return SCALES[measure].pattern if SCALES[measure].ratio else _pattern(response)


def _pattern(response: Response) -> str:
    """One more decimal than the data."""
    declared = response.sample.variable(response.name).decimals
    return f"{{{(judged_decimals(response.values) if declared is None else declared) + 1}}}"
