"""`operating_characteristics`: the chance that a trial of one proportion succeeds, by sample size and true rate."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from pydantic import Field

from analyses.display.blocks import Axis, Chart, Guide, Heading, Line, Paragraph, Series, Table
from analyses.display.numbers import numbers
from analyses.extract.dataset import Dataset
from analyses.methods.fit import NotEstimable
from analyses.methods.proportions import SuccessRule, success_rule
from analyses.outputs.borrowing import Borrowing
from analyses.outputs.kind import Kind
from analyses.outputs.one_sample import percent
from analyses.outputs.proportion import INTERVALS, Proportion
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.references import OutputName
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.results import NOT_ESTIMABLE


class OperatingCharacteristics(Kind):
    has_population = False

    of: OutputName
    """The `proportion` or `borrowing` output whose interval, threshold and direction define success."""
    sizes: list[Annotated[int, Field(ge=1, le=10**6)]] = Field(min_length=1, max_length=200)
    """The numbers analysed."""
    proportions: list[Annotated[float, Field(ge=0, le=1)]] = Field(min_length=1, max_length=50)
    """The true proportions, between 0 and 1."""

    def default_title(self, plan: Plan) -> str:
        borrows = isinstance(self._analysis(plan), Borrowing)
        return "Operating characteristics" + " with borrowing" * borrows

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        analysis = plan.output(self.of)
        if not isinstance(analysis, Proportion | Borrowing):
            yield Flaw(("of",), f"'{self.of}' is not a `proportion` or `borrowing` output.")
        elif analysis.threshold is None:
            yield Flaw(("of",), f"'{self.of}' has no `threshold`, so nothing defines success.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        analysis = self._analysis(data.plan)
        threshold, rates = analysis.threshold, sorted(set(self.proportions))
        assert threshold is not None
        try:
            rules = [
                success_rule(analysis.interval_of, n, threshold, analysis.direction) for n in sorted({*self.sizes})
            ]
        except NotEstimable as reason:
            sheet.record(Key(), power=NOT_ESTIMABLE, power_reason=str(reason))
            sheet.show(Paragraph(text=f"Not estimable: {reason}.", caution=True))
            return
        columns = [
            Heading(label="Sample size"),
            Heading(label=f"{'Most' if analysis.direction == 'below' else 'Fewest'} events that succeed"),
            Heading(label="Type I error"),
            *(Heading(label=percent(rate), span="Chance of success at a true rate of") for rate in rates),
        ]
        lines = [_line(rule, rates, threshold, sheet) for rule in rules]
        sheet.show(Table(columns=columns, lines=lines, footnotes=_footnotes(analysis, threshold)))
        sheet.show(_by_size(rules, rates) if len(rules) > _MOST_CURVES else _by_rate(rules, rates, threshold))

    def _analysis(self, plan: Plan) -> Proportion | Borrowing:
        analysis = plan.output(self.of)
        assert isinstance(analysis, Proportion | Borrowing)
        return analysis


_MOST_CURVES = 4
"""With more sample sizes than this, the chart has sample size along its axis, and a curve for each rate."""
_CHANCE = Axis(title="Chance of success", percent=True, limits=(0, 1))


def _line(rule: SuccessRule, rates: list[float], threshold: float, sheet: Sheet) -> Line:
    key, error, powers = Key(subgroup=f"n={rule.n}"), rule.chance(threshold), [rule.chance(rate) for rate in rates]
    sheet.record(key, critical_events="none" if rule.events is None else rule.events, type_1_error=error)
    for rate, power in zip(rates, powers, strict=True):
        sheet.record(key.but(level=f"{rate:.15g}"), power=power)
    events = "None succeeds" if rule.events is None else numbers("{}", rule.events)
    return Line(cells=[f"{rule.n:,}", events, numbers("{2%}", error), *(numbers("{1%}", power) for power in powers)])


def _footnotes(analysis: Proportion | Borrowing, threshold: float) -> list[str]:
    interval = "credible" if isinstance(analysis, Borrowing) else f"{INTERVALS[analysis.interval]} confidence"
    rule = (
        f"Success is a two-sided {percent(analysis.confidence)} {interval} interval wholly {analysis.direction} "
        f"{percent(threshold)}. The type I error is its chance at a true rate of {percent(threshold)}. "
        "Chances are exact binomial sums, and use none of this trial's data."
    )
    return [rule, analysis.model()] if isinstance(analysis, Borrowing) else [rule]


def _by_rate(rules: list[SuccessRule], rates: list[float], threshold: float) -> Chart:
    along = np.linspace(min(*rates, threshold), max(*rates, threshold), 61).tolist()
    series = [
        Series(mark="line", name=f"n = {rule.n:,}", x=along, y=[rule.chance(rate) for rate in along], colour=place)
        for place, rule in enumerate(rules)
    ]
    return Chart(
        title="Chance of success by true rate" + f" (n = {rules[0].n:,})" * (len(rules) == 1),
        x=Axis(title="True rate", percent=True),
        y=_CHANCE,
        series=series,
        guides=[Guide(axis="x", at=threshold, label=percent(threshold))],
    )


def _by_size(rules: list[SuccessRule], rates: list[float]) -> Chart:
    along = [float(rule.n) for rule in rules]
    series = [
        Series(mark="line", name=f"True rate {percent(rate)}", x=along, y=[r.chance(rate) for r in rules], colour=place)
        for place, rate in enumerate(rates)
    ]
    return Chart(title="Chance of success by sample size", x=Axis(title="Sample size"), y=_CHANCE, series=series)
