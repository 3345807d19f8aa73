"""`criteria`: a pilot's stop/go criteria, each a figure for the whole trial against green and amber thresholds."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from analyses.blinding import View
from analyses.display.blocks import Cell, Heading, Line, Paragraph, Table
from analyses.display.numbers import ABSENT, fixed, numbers
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Sample
from analyses.outputs.kind import Kind
from analyses.outputs.sheet import Key, Sheet
from analyses.outputs.threshold import Limit, Threshold
from analyses.plan.part import Part
from analyses.plan.references import Condition, NumberColumn, TableName
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import OVERALL, PARTICIPANTS

Verdict = Literal["red", "amber", "not assessable", "green"]
VERDICTS: dict[Verdict, str] = {
    "red": "Red: not met",
    "amber": "Amber: review",
    "not assessable": "Not yet assessable",
    "green": "Green: met",
}
"""In the order in which they decide the overall verdict."""


class Amount(Part):
    table: TableName | None = None
    """Whose rows are counted. By default the participants or, under `per`, the criterion's table."""
    where: Condition | None = None
    """Only the rows that meet it."""
    total: NumberColumn | None = None
    """Add up this column, instead of counting rows."""


class Criterion(Amount):
    id: str = Field(pattern=r"^\w[\w.-]*$")
    """Its `variable` in `results.csv`."""
    label: str = ""
    """What the report calls it."""
    proportion: Condition | None = None
    """The figure is the proportion of the rows that meet this. A missing value does not."""
    per: Amount | None = None
    """The figure is a rate: the count or total divided by this one, such as the months that sites have been open."""
    green: Limit
    """When it is met, such as ">= 75%"."""
    amber: Limit | None = None
    """When, short of green, it calls for review. Anything else is red."""
    open: bool = True
    """`false` leaves it out of the open report."""

    @property
    def limits(self) -> dict[Verdict, Threshold]:
        green: dict[Verdict, Threshold] = {"green": Threshold.of(self.green)}
        return green | {"amber": Threshold.of(self.amber)} if self.amber else green

    def verdict(self, value: float) -> Verdict:
        if math.isnan(value):
            return "not assessable"
        return next((name for name, limit in self.limits.items() if limit.met_by(value)), "red")

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        green, amber = self.limits["green"], self.limits.get("amber")
        if self.proportion and (self.per or self.total):
            raise ValueError("A `proportion` is of the rows, so it has no `per` or `total`.")
        if self.proportion and not all(0 <= each.limit <= 1 for each in self.limits.values()):
            raise ValueError('A proportion lies between 0 and 1. Write a percentage with its sign, as in ">= 75%".')
        if green.percent and not (self.proportion or self.per):
            raise ValueError("A percentage needs `proportion` or `per`.")
        if amber and (amber.upwards != green.upwards or green.met_by(amber.limit) or not amber.met_by(green.limit)):
            raise ValueError("`amber` must point the same way as `green`, and be easier to meet.")
        return self


class Figure(NamedTuple):
    numerator: float
    denominator: float | None
    missing: int
    """The rows with no value to add up."""

    @property
    def value(self) -> float:
        if self.denominator is None:
            return self.numerator
        return self.numerator / self.denominator if self.denominator > 0 else math.nan


class Criteria(Kind):
    criteria: list[Criterion] = Field(min_length=1)
    """The criteria, in order."""

    def default_title(self, plan: Plan) -> str:
        return "Stop/go criteria"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        for index, each in enumerate(self.criteria):
            if each.id in [other.id for other in self.criteria[:index]]:
                yield Flaw(("criteria", index, "id"), f"The name '{each.id}' is already taken.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        shown = [each for each in self.criteria if data.view is not View.OPEN or each.open]
        figures = [(each, self._figure(each, data)) for each in shown]
        verdicts = [each.verdict(figure.value) for each, figure in figures]
        if tally := {name: verdicts.count(name) for name in VERDICTS if name in verdicts}:
            sheet.record(Key(group=OVERALL), verdict=next(iter(tally)))
            counts = ", ".join(f"{count} {name}" for name, count in reversed(tally.items()))
            partial = " Other criteria are in the closed report." if len(shown) < len(self.criteria) else ""
            sheet.show(Paragraph(text=f"Of the criteria below: {counts}.{partial}"))
        columns = [Heading(label=label) for label in ("Criterion", "Observed", "From", "Green", "Amber", "Red")]
        notes = ["Figures are for the whole trial, with any arms pooled, and are judged before rounding."]
        notes += [
            f"{each.label or each.id}: rows with no value to add up, {figure.missing:,}."
            for each, figure in figures
            if figure.missing
        ]
        lines = [_line(each, figure, sheet) for each, figure in figures]
        sheet.show(Table(columns=[*columns, Heading(label="Verdict", text=True)], lines=lines, footnotes=notes))

    def _figure(self, criterion: Criterion, data: Dataset) -> Figure:
        def rows(amount: Amount) -> Sample:
            sample = Sample.of(data, self.population, amount.table or criterion.table or PARTICIPANTS)
            return sample.keep(sample.meets(amount.where))

        def added(amount: Amount) -> tuple[float, int]:
            values = rows(amount).numbers(amount.total) if amount.total else np.ones(len(rows(amount)))
            return float(np.nansum(values)), int(np.isnan(values).sum())

        if criterion.proportion:
            return Figure(int(rows(criterion).meets(criterion.proportion).sum()), len(rows(criterion)), 0)
        above, missing = added(criterion)
        below, also_missing = added(criterion.per) if criterion.per else (None, 0)
        return Figure(above, below, missing + also_missing)


def _line(criterion: Criterion, figure: Figure, sheet: Sheet) -> Line:
    key, verdict = Key(criterion.id, group=OVERALL), criterion.verdict(figure.value)
    sheet.record(key, observed=figure.value, verdict=verdict)
    source: Cell = ""
    if figure.denominator is not None:
        parts = (figure.numerator, figure.denominator)
        sheet.record(key, numerator=parts[0], denominator=parts[1])
        source = numbers("/".join("{1}" if part % 1 else "{}" for part in parts), *parts)
    limits = criterion.limits
    last = limits.get("amber", limits["green"])
    red = last._replace(sign={">": "≤", "≥": "<", "<": "≥", "≤": ">"}[last.sign])
    thresholds = [str(limits["green"]), str(limits.get("amber", ABSENT)), str(red)]
    observed = _observed(criterion, figure)
    return Line(cells=[criterion.label or criterion.id, observed, source, *thresholds, VERDICTS[verdict]])


def _observed(criterion: Criterion, figure: Figure) -> Cell:
    """With enough decimals that 74.96% is not shown as 75.0% beside a failed threshold of 75%."""
    value = figure.value
    if math.isnan(value) or (figure.denominator is None and not value % 1):
        return numbers("{}", value)
    percent = bool(criterion.proportion) or criterion.limits["green"].percent
    scale = 100 if percent else 1
    for decimals in range(1 if percent else 2, 8):
        shown = float(fixed(value * scale, decimals).replace(",", "").replace("−", "-")) / scale
        if criterion.verdict(shown) == criterion.verdict(value):
            break
    return numbers(f"{{{decimals}{'%' * percent}}}", value)
