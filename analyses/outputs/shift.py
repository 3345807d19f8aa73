"""`shift`: how participants moved between categories after baseline, against normal ranges or in grades."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analyses.display.blocks import Heading, Line, Paragraph, Table
from analyses.display.numbers import numbers, out_of, share
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Group, Sample
from analyses.outputs.assessments.account import RANGE_RULE, account_for, baseline_rule, visit_rule
from analyses.outputs.assessments.measures import Measure, measures
from analyses.outputs.assessments.options import FromBaseline
from analyses.outputs.assessments.readings import BANDS, bands
from analyses.outputs.panels import every_group, heading, panels
from analyses.outputs.sheet import Sheet
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw

HIGHEST, LOWEST = "Highest value", "Lowest value"
Counts = NDArray[np.intp]


@dataclass(frozen=True)
class Shifts:
    """Each participant's category at baseline and at one later time, or NaN."""

    measure: Measure
    when: str
    """Empty if the output has only one later time."""
    start: NDArray[np.float64]
    end: NDArray[np.float64]

    @property
    def labels(self) -> tuple[str, ...]:
        return BANDS if self.measure.grades is None else self.measure.grades

    @property
    def title(self) -> str:
        return f"{self.measure.label}: {self.when}" if self.when else self.measure.label

    def counts(self, group: Group) -> Counts:
        """A row for each category at baseline."""
        size, cells = len(self.labels), (self.start * len(self.labels) + self.end)[group.mask]
        return np.bincount(cells[~np.isnan(cells)].astype(int), minlength=size**2).reshape(size, size)

    def moves(self, group: Group) -> dict[tuple[str, str], tuple[int, int]]:
        """Under its statistic and label, how many made each move of note, and how many could have."""
        counts = self.counts(group)
        if self.measure.grades is not None:
            return {
                ("worsened", "To a higher grade"): (np.triu(counts, 1).sum(), counts.sum()),
                ("improved", "To a lower grade"): (np.tril(counts, -1).sum(), counts.sum()),
            }
        high = {("became_high", "Low or Normal to High"): (counts[:2, 2].sum(), counts[:2].sum())}
        low = {("became_low", "High or Normal to Low"): (counts[1:, 0].sum(), counts[1:].sum())}
        return {HIGHEST: high, LOWEST: low}.get(self.when, high | low)


class Shift(FromBaseline):
    to: Literal["last", "worst", "visit"] = "last"
    """The last value after baseline, the worst (against a range, both the highest and the lowest), or each visit's."""

    def default_title(self, plan: Plan) -> str:
        return f"{self.subject(plan)}: shifts from baseline to {self._end}"

    @property
    def _end(self) -> str:
        return "each visit" if self.to == "visit" else f"the {self.to} value"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        yield from super().flaws(plan)
        graded = self.graded(plan)
        if len(graded) < len(self.value) and not self.normal:
            yield Flaw(("value",), "Numbers shift against a range: give `normal`, or derive a category of grades.")
        for variable in graded:
            if not variable.levels:
                yield Flaw(("value",), f"'{variable.name}' needs `levels`, from the best grade to the worst.")
        if self.to == "visit" and not self.has_visits:
            yield Flaw(("to",), "Shifts to each visit need `visit` or `windows`.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        people = Sample.of(data, self.population)
        found = measures(self, people)
        every = [shifts for measure in found for shifts in self._shifts(measure)]
        for shifts in every:
            for group in every_group(people):
                _record(shifts, group, sheet)
        if shown := [shifts for shifts in every if shifts.counts(people.overall()).any()]:
            sheet.show(*(_overview(shown, title, groups) for title, groups in panels(people)))
            sheet.show(*(self._grid(shifts, every_group(people), folded=len(shown) > 1) for shifts in shown))
        else:
            sheet.show(Paragraph(text="No one has both a baseline and a later value yet."))
        visits = visit_rule(self, data.plan) if self.to == "visit" else ""
        ranges = RANGE_RULE if self.normal else ""
        account_for(found, sheet, baseline_rule(self, data.plan), visits, ranges, by_visit=self.to == "visit")

    def _shifts(self, measure: Measure) -> Iterator[Shifts]:
        def category(rows: pd.DataFrame) -> NDArray[np.float64]:
            return bands(rows) if measure.grades is None else rows["value"].to_numpy()

        later = measure.later
        if self.to == "visit":
            visits = {label: rows[rows["after"]] for label, rows in measure.attended().items()}
            ends = {label: measure.picked(rows) for label, rows in visits.items() if len(rows)}
        elif self.to == "worst":
            ranked = later.assign(rank=category(later)).dropna(subset="rank").sort_values("rank")
            highest, lowest = measure.last_of(ranked), measure.last_of(ranked[::-1])
            ends = {HIGHEST: highest, LOWEST: lowest} if measure.grades is None else {"": highest}
        else:
            ends = {"": measure.last_of(later)}
        for when, rows in ends.items():
            yield Shifts(measure, when, category(measure.baseline), category(rows))

    def _grid(self, shifts: Shifts, groups: list[Group], *, folded: bool) -> Table:
        lines = []
        for group in groups:
            counts = shifts.counts(group)
            if len(groups) > 1:
                lines.append(Line(cells=[group.label]))
            for label, row in [*zip(shifts.labels, counts, strict=True), ("Total", counts.sum(axis=0))]:
                cells = [share(count, counts.sum()) if count else numbers("{}", 0) for count in row]
                lines.append(Line(cells=[label, *cells, numbers("{}", row.sum())], indent=int(len(groups) > 1)))
        span = shifts.when or f"{self.to.capitalize()} value"
        columns = [Heading(label="Baseline"), *(Heading(label=label, span=span) for label in shifts.labels)]
        lacking = groups[-1].size - shifts.counts(groups[-1]).sum()
        note = f"Percentages are of the group's participants with both values. Without one or both: {lacking:,}."
        return Table(
            title=f"{shifts.title}, every shift",
            columns=[*columns, Heading(label="Total")],
            lines=lines,
            footnotes=[note],
            folded=folded,
        )


def _record(shifts: Shifts, group: Group, sheet: Sheet) -> None:
    counts, key = shifts.counts(group), shifts.measure.key.but(group=group.label, level=shifts.when)
    total = counts.sum()
    sheet.record(key, n=total, missing=group.size - total)
    for (statistic, _), (moved, able) in shifts.moves(group).items():
        sheet.record(key, **{statistic: moved, f"{statistic}_denominator": able})
    for (start, end), count in np.ndenumerate(counts):
        move = f"{shifts.labels[start]} to {shifts.labels[end]}"
        level = f"{shifts.when}: {move}" if shifts.when else move
        sheet.record(key.but(level=level), n=count, proportion=count / total if total else None)


def _overview(every: list[Shifts], title: str, groups: list[Group]) -> Table:
    lines = []
    for shifts in every:
        moves = [shifts.moves(group) for group in groups]
        lines.append(Line(cells=[shifts.title]))
        lines += [Line(cells=[move[1], *(out_of(*each[move]) for each in moves)], indent=1) for move in moves[0]]
    note = "Each count is out of those with both values"
    note += " who were not already in that category at baseline." if every[0].measure.grades is None else "."
    return Table(title=title, columns=[Heading(label=""), *map(heading, groups)], lines=lines, footnotes=[note])
