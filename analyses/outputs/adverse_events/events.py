"""The events, those at risk of them, and the counting of both."""

from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from analyses.extract.dataset import Dataset, Mask, Positions
from analyses.extract.sample import Sample
from analyses.methods.fit import Floats
from analyses.outputs.adverse_events.options import Options
from analyses.outputs.sheet import Key
from analyses.plan.variables import ID, PARTICIPANTS


@dataclass(frozen=True)
class Item:
    """Some of the events, which make one line of a table."""

    label: str
    key: Key
    rows: Positions
    """Places among the events."""
    counted: Positions | None = None
    """On the line of a worst grade, the events whose participants count."""
    indent: int = 0
    strong: bool = False
    heading: str = ""
    """Stands above it, as the first of a column's levels."""
    context: str = ""
    """What tells it from another line of the same label."""

    @property
    def is_compared(self) -> bool:
        """Not at a worst grade: an arm with fewer whose worst is mild may be better off, or worse."""
        return self.counted is None


class Incidence(NamedTuple):
    """One line's figures in one group."""

    n: int
    affected: int
    events: int
    exposure: float
    rate: float | None


@dataclass(frozen=True)
class Events:
    sample: Sample
    at_risk: Sample
    """The participants, or the rows of the denominator's table."""
    whose: Positions
    """For each event, a place in `at_risk`."""
    exposure: Floats
    """For each of `at_risk`. Zero where it is missing or negative."""
    cautions: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, options: Options, data: Dataset) -> Self:
        events, everyone = (Sample.of(data, options.population, table) for table in (options.table, options.counted))
        events = events.keep(events.meets(options.where))
        at_risk = everyone.keep(everyone.meets(options.denominator.where if options.denominator else None))
        rows, cautions = _link(events, everyone, options.denominator.key if options.denominator else [])
        whose = pd.Index(at_risk.rows).get_indexer(pd.Index(rows))
        time = at_risk.numbers(options.exposure) if options.exposure else np.ones(len(at_risk))
        return cls(events.keep(whose >= 0), at_risk, whose[whose >= 0], np.where(time > 0, time, 0), cautions)

    def each(self, rows: Positions) -> Positions:
        """How many of these events each one at risk had."""
        return np.bincount(self.whose[rows], minlength=len(self.at_risk))

    def time_in(self, group: Mask) -> float:
        return float(self.exposure[group].sum())

    def incidence(self, item: Item, group: Mask) -> Incidence:
        whose = self.whose[item.rows]
        affected = np.unique(whose if item.counted is None else self.whose[item.counted])
        exposure, timed = self.time_in(group), int((group[whose] & (self.exposure[whose] > 0)).sum())
        counts = (np.count_nonzero(each) for each in (group, group[affected], group[whose]))
        n, people, events = map(int, counts)
        return Incidence(n, people, events, exposure, timed / exposure if exposure else None)


def _link(events: Sample, everyone: Sample, key: list[str]) -> tuple[Positions, list[str]]:
    """Each event's row in the denominator's table, or -1, and what a reader should know of the matching."""
    if everyone.table == PARTICIPANTS:
        return events.owners, []
    if everyone.table == events.table:
        return events.rows, []
    rows: dict[tuple[object, ...], int] = {}
    for row, identity in zip(everyone.rows, _identities(everyone, key), strict=True):
        rows.setdefault(identity, row)
    found = np.array([rows.get(identity, -1) for identity in _identities(events, key)], dtype=np.intp)
    cautions = []
    if unmatched := int((found < 0).sum()):
        cautions.append(f"Rows of '{events.table}' that match no row of '{everyone.table}', left out: {unmatched:,}.")
    if repeated := len(everyone) - len(rows):
        cautions.append(f"Rows of '{everyone.table}' with an earlier row's key, which takes the events: {repeated:,}.")
    return found, cautions


def _identities(sample: Sample, key: list[str]) -> list[tuple[object, ...]]:
    columns = [sample.column(name).astype(object) for name in (ID, *key)]
    return list(zip(*(column.where(column.notna(), None) for column in columns), strict=True))
