"""Works out a summary's entries, as lines with a cell for every slice."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from analyses.blinding import View
from analyses.display.blocks import Cell, Line
from analyses.display.dates import short_date
from analyses.display.numbers import ABSENT, numbers, out_of, share
from analyses.extract.sample import Sample
from analyses.methods.descriptive import Quartiles, describe
from analyses.outputs.conditions import in_words
from analyses.outputs.measurements import QUARTILE_CONVENTIONS, Statistic, missing_line, number_lines
from analyses.outputs.sheet import Sheet
from analyses.outputs.strata import Slice
from analyses.outputs.summary.entries import Entry

_PERCENTAGES = "Percentages are of those with data."


@dataclass(frozen=True)
class Topic:
    """A heading and what stands under it."""

    label: str
    depth: int
    lines: list[Line] = field(default_factory=list)
    sizes: list[Cell] = field(default_factory=list)
    """Its denominators, if it has a condition of its own."""
    answer: list[Cell] = field(default_factory=list)
    """A boolean's cells, which stand beside its label."""


@dataclass(frozen=True)
class Describer:
    sample: Sample
    slices: list[Slice]
    sheet: Sheet
    quartiles: Quartiles
    statistics: Sequence[Statistic]
    notes: list[str] = field(default_factory=list)
    """Gathers the sentences of the table's footnote."""
    restricted: bool = False

    def topics(self, entries: list[Entry], depth: int = 0) -> Iterator[Topic]:
        for entry in entries:
            if entry.open or self.sample.data.view is not View.OPEN:
                inner = self._within(entry)
                yield inner._topic(entry, depth)
                yield from inner.topics(entry.variables, depth + 1)

    def _within(self, entry: Entry) -> "Describer":
        meets = self.sample.meets(entry.where)
        return replace(
            self,
            slices=[Slice(key, mask & meets) for key, mask in self.slices],
            statistics=entry.statistics or self.statistics,
            restricted=self.restricted or bool(entry.where),
        )

    def _topic(self, entry: Entry, depth: int) -> Topic:
        sizes: list[Cell] = [numbers("n = {}", mask.sum()) for _, mask in self.slices if entry.where]
        if not entry.column:
            return Topic(entry.label, depth, self._ticks(entry.ticks), sizes)
        name, variable = entry.column, self.sample.variable(entry.column)
        label = entry.label or variable.label
        if entry.where and not entry.label:
            label += f", among: {in_words(self.sample.data.plan, self.sample.table, entry.where)}"
        slices = self._named(entry.id or name)
        if variable.type == "boolean":
            missing, counts = self._count(name, slices)
            answer: list[Cell] = [(out_of if entry.where else share)(yes, no + yes) for no, yes in counts]
            return Topic(label, depth, missing_line(missing), answer=answer)
        lines = {"number": self._number, "date": self._dates}.get(variable.type, self._levels)
        return Topic(label, depth, lines(name, slices), sizes)

    def _named(self, name: str) -> list[Slice]:
        slices = [Slice(key.but(variable=name), mask) for key, mask in self.slices]
        for key, mask in slices if self.restricted else []:
            self.sheet.record(key, denominator=mask.sum())
        return slices

    def _number(self, name: str, slices: list[Slice]) -> list[Line]:
        values = self.sample.numbers(name)
        found = [describe(values[mask], self.quartiles) for _, mask in slices]
        for (key, mask), each in zip(slices, found, strict=True):
            self.sheet.record(key, **each._asdict())
            if "total" in self.statistics:
                self.sheet.record(key, total=np.nansum(values[mask]) if each.n else None)
        self.sheet.follows(QUARTILE_CONVENTIONS[self.quartiles])
        if "mean" in self.statistics:
            self.notes.append("SD, standard deviation.")
        if "median" in self.statistics:
            definition = " (type 7)" if self.quartiles == "type-7" else ""
            self.notes.append(f"Q1 and Q3, lower and upper quartiles{definition}.")
        described = values[np.any([mask for _, mask in slices], axis=0)]
        return number_lines(described, found, self.sample.variable(name).decimals, self.statistics)

    def _count(self, name: str, slices: list[Slice]) -> tuple[list[int], list[list[int]]]:
        """For each slice, how many are missing, and how many have each level."""
        levels = self.sample.levels(name)
        tallies = [np.bincount(levels.codes[mask] + 1, minlength=len(levels.labels) + 1).tolist() for _, mask in slices]
        for (key, _), (missing, *counts) in zip(slices, tallies, strict=True):
            self.sheet.record(key, missing=missing)
            known = sum(counts)
            for label, count in zip(levels.labels, counts, strict=True):
                self.sheet.record(key.but(level=label), n=count, proportion=count / known if known else None)
        self.sheet.follows(_PERCENTAGES)
        self.notes.append(_PERCENTAGES)
        return [tally[0] for tally in tallies], [tally[1:] for tally in tallies]

    def _levels(self, name: str, slices: list[Slice]) -> list[Line]:
        missing, counts = self._count(name, slices)
        known = [sum(row) for row in counts]
        lines = [
            Line(cells=[label, *map(share, across, known)], indent=1)
            for label, *across in zip(self.sample.levels(name).labels, *counts, strict=True)
            if self.sample.variable(name).levels or any(across)
        ]
        return lines + missing_line(missing)

    def _ticks(self, names: list[str]) -> list[Line]:
        """If any answer is missing, each box shows its own denominator."""
        found = {name: self._count(name, self._named(name)) for name in names}
        cell = out_of if any(any(missing) for missing, _ in found.values()) else share
        if names:
            self.notes.append("Where more than one answer may apply, percentages need not add up to 100.")
        return [
            Line(cells=[self.sample.variable(name).label, *(cell(yes, no + yes) for no, yes in counts)], indent=1)
            for name, (_, counts) in found.items()
        ]

    def _dates(self, name: str, slices: list[Slice]) -> list[Line]:
        dates = self.sample.column(name).to_numpy(dtype="datetime64[D]")
        days = np.where(np.isnat(dates), np.nan, dates.astype(float))
        found = [describe(days[mask], self.quartiles) for _, mask in slices]
        for (key, _), each in zip(slices, found, strict=True):
            self.sheet.record(key, n=each.n, missing=each.missing)
            for statistic in ("median", "q1", "q3", "min", "max"):
                self.sheet.record(key, **{statistic: _day(getattr(each, statistic)).isoformat() if each.n else None})
        self.sheet.follows(
            QUARTILE_CONVENTIONS[self.quartiles], "A median or quartile between two days is given as the earlier."
        )
        lines = []
        for label, statistic in {"Median": "median", "Earliest": "min", "Latest": "max"}.items():
            cells = [short_date(_day(getattr(each, statistic))) if each.n else ABSENT for each in found]
            lines.append(Line(cells=[label, *cells], indent=1))
        return lines + missing_line([each.missing for each in found])


def _day(since_1970: float) -> date:
    return date.fromordinal(date(1970, 1, 1).toordinal() + math.floor(since_1970))
