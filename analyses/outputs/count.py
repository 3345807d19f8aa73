"""`count`: events over exposure in each arm, and the ratio and difference of the rates."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from analyses.display.blocks import Cell, Heading, Line, Table
from analyses.display.numbers import numbers, out_of
from analyses.estimation.contrasts import Contrast
from analyses.estimation.ladder import Effect
from analyses.estimation.response import Response
from analyses.extract.sample import Group, Sample
from analyses.methods.estimates import standardised_mean
from analyses.methods.fit import NotEstimable
from analyses.methods.links import LOG
from analyses.outputs.comparative import Described, OfOutcomes
from analyses.outputs.comparative.analysis import record_estimate, shown
from analyses.outputs.comparative.outcomes import NumberOutcome
from analyses.outputs.panels import heading
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.references import Keep, NumberColumn


class Count(OfOutcomes):
    outcomes: Annotated[list[NumberOutcome], Keep.SOME] = Field(min_length=1)
    """Columns that count events."""
    exposure: NumberColumn | None = None
    """The time at risk, or whatever else the rate is per. By default, 1 for each row."""
    measures: list[Literal["irr", "ird"]] = Field(["irr"], min_length=1)
    """The ratio of the rates, and their difference."""
    adjusted_rates: bool = False
    """Also give each arm's rate as each model predicts it, averaged over everyone's covariates."""

    def response(self, sample: Sample, name: str) -> Response:
        values = sample.numbers(name)
        time = sample.numbers(self.exposure) if self.exposure else None
        unusable = [("a count that is negative or not whole", (values < 0) | (values % 1 > 0))]
        if time is not None:
            unusable.append(("a negative exposure", time < 0))
        return Response(name, sample.variable(name).label, "count", sample, values, time, unusable=tuple(unusable))

    def describe(self, response: Response, group: Group, key: Key, sheet: Sheet) -> Described:
        rows = group.mask & response.known
        n, events = int(rows.sum()), int(response.values[rows].sum())
        exposure = n if response.time is None else float(response.time[rows].sum())
        rate, anyone = events / exposure if exposure else None, int(np.count_nonzero(response.values[rows]))
        sheet.record(key, n=n, missing=group.size - n, events=events, exposure=exposure, rate=rate, with_events=anyone)
        # Where no one has a count of zero, as with days in hospital, the share with any says nothing.
        some_have_none = (response.values[response.known] == 0).any()
        lines: dict[str, Cell] = {"With any event": out_of(anyone, n)} if some_have_none else {"n": numbers("{}", n)}
        lines["Events" if some_have_none else "Total"] = numbers("{}", events)
        if self.exposure:
            lines[response.sample.variable(self.exposure).label] = numbers("{1}", exposure)
        lines["Rate" if self.exposure else "Mean"] = numbers("{3g}", rate)
        return Described(numbers("{} ({3g})", events, rate), lines)

    def footnotes(self, sample: Sample) -> list[str]:
        per = "unit of exposure" if self.exposure else "record" if self.table else "participant"
        return [f"Rates are events per {per}."]

    def legend(self, sample: Sample) -> str:
        return " ".join(["Events (rate).", *self.footnotes(sample)])

    def examine(self, effect: Effect, contrast: Contrast, title: str, key: Key, sheet: Sheet) -> None:
        if self.adjusted_rates and (fitted := effect.fitted):
            groups, cells = contrast.groups(fitted.frame.sample), []
            for group, rows in zip(
                groups, fitted.design.counterfactuals(contrast.reference, contrast.level), strict=True
            ):
                try:
                    rate = standardised_mean(fitted.fit, rows, LOG)
                except NotEstimable:
                    rate = None
                record_estimate("adjusted_rate", rate, self.confidence, key.but(group=group.label, level=""), sheet)
                cells.append(shown(rate, "{3g}", self.confidence))
            line = Line(cells=[f"Adjusted rate ({self.confidence * 100:g}% CI)", *cells])
            sheet.show(Table(title=title, columns=[Heading(label=""), *map(heading, groups)], lines=[line]))
        super().examine(effect, contrast, title, key, sheet)
