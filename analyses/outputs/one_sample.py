"""What `proportion` and `borrowing` share: each group's events, judged against a threshold and not another arm."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from analyses.display.blocks import Cell, Line
from analyses.display.numbers import out_of
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Group, Sample
from analyses.methods.borrowing import Count
from analyses.methods.proportions import Direction, Limits, side
from analyses.outputs.conditions import restriction
from analyses.outputs.kind import Kind
from analyses.outputs.missing import Missing, filled, missing_rule
from analyses.outputs.panels import every_group
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.references import BooleanColumn, Condition, Keep, TableName
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import PARTICIPANTS

Threshold = Annotated[float, Field(gt=0, lt=1)]


@dataclass(frozen=True)
class Observed:
    """One outcome in one group."""

    key: Key
    outcome: str
    group: Group
    count: Count


class OneSample(Kind):
    outcomes: Annotated[list[BooleanColumn], Keep.SOME] = Field(min_length=1)
    """The events to count, each analysed on its own."""
    table: TableName | None = None
    """The table whose rows are counted. By default, the participants."""
    where: Condition | None = None
    """Only the rows that meet it are in the denominator."""
    by_arm: bool = True
    """With `false` the arms are pooled, as for an outcome that only one arm can have."""
    missing: Missing = None
    """Count a missing outcome as an event or a non-event: for everyone, or arm by arm. By default it is left out."""
    confidence: float = Field(0.95, ge=0.5, lt=1)
    """The level of the two-sided interval."""
    threshold: Threshold | None = None
    """A proportion, between 0 and 1, that the interval is judged against."""
    direction: Direction = "below"
    """The side of the threshold on which the trial hopes to show that the proportion lies."""

    @abstractmethod
    def interval_of(self, events: int, n: int) -> Limits:
        """The interval that this output would report for such a count."""

    def default_title(self, plan: Plan) -> str:
        found = (plan.catalogue.find(self.table or PARTICIPANTS, name) for name in self.outcomes)
        return "; ".join(variable.label for variable in found if variable)

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        for index, name in enumerate(self.outcomes):
            if name in self.outcomes[:index]:
                yield Flaw(("outcomes", index), f"'{name}' is listed twice.")

    def _sample(self, data: Dataset) -> Sample:
        sample = Sample.of(data, self.population, self.table or PARTICIPANTS)
        return sample.keep(sample.meets(self.where))

    def _observe(self, sample: Sample, name: str, sheet: Sheet) -> Iterator[Observed]:
        values = filled(sample, name, self.missing)
        for group in every_group(sample, by_arm=self.by_arm):
            events, n = int(np.nansum(values[group.mask])), int((~np.isnan(values[group.mask])).sum())
            key = Key(variable=str(name), group=group.label)
            sheet.record(key, n=n, events=events, missing=group.size - n, proportion=events / n if n else None)
            yield Observed(key, sample.variable(name).label, group, Count(events, n))

    def _verdict(self, key: Key, interval: Limits | None, sheet: Sheet) -> str:
        assert self.threshold is not None
        if interval is None:
            sheet.record(key, threshold=self.threshold, verdict=None)
            return ""
        lies = side(interval, self.threshold)
        sheet.record(key, threshold=self.threshold, verdict=lies or "includes")
        return f"Yes, {lies}" if lies else "No"

    def _denominators(self, sample: Sample, observed: list[Observed]) -> str:
        """A footnote on who is counted."""
        plan, notes = sample.data.plan, []
        if sample.table != PARTICIPANTS:
            notes.append(f"Counts are of {plan.tables[sample.table].label or sample.table.replace('_', ' ')}.")
            if sample.table in sample.data.owners and (people := len(np.unique(sample.owners))) < len(sample):
                notes.append(f"They come from {people:,} participants, but the intervals treat them as independent.")
        notes += restriction(plan, sample.table, self.where)
        if self.missing:
            notes.append(missing_rule(self.missing))
        overall = {each.key.variable: each for each in observed}.values()
        absent = [f"{each.outcome}, {lost:,}" for each in overall if (lost := each.group.size - each.count.n)]
        if absent:
            notes.append(f"Left out for a missing outcome: {'; '.join(absent)}.")
        return " ".join(notes)


def lines(sample: Sample, results: list[tuple[Observed, list[Cell]]]) -> list[Line]:
    """A line for each outcome or, where there are arms, a subheading and then a line for each group."""
    made: list[Line] = []
    for each, cells in results:
        if sample.factors and each.group.label == results[0][0].group.label:
            made.append(Line(cells=[each.outcome]))
        label = each.group.label if sample.factors else each.outcome
        made.append(Line(cells=[label, out_of(*each.count), *cells], indent=int(bool(sample.factors))))
    return made


def percent(proportion: float) -> str:
    """A proportion that the plan states, in full."""
    return f"{proportion * 100:.10g}%"
