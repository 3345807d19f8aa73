"""A column made ready for a listing: how each value is shown, and where it sorts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analyses.display.blocks import Cell, Heading
from analyses.display.dates import short_date
from analyses.display.numbers import ABSENT, decimals_for, numbers
from analyses.display.precision import fits
from analyses.extract.dataset import Positions
from analyses.extract.levels import levels_in
from analyses.extract.sample import Levels, Sample

_MOST_DECIMALS = 4


@dataclass(frozen=True)
class Listed:
    """Each list has a value for each row."""

    heading: Heading
    cells: list[Cell]
    ranks: list[int | None]
    """None where the value is missing."""
    plain: list[str]
    """The value as text that does not depend on the other rows."""

    def order(self, descending: bool = False) -> Positions:
        """What to sort by. Missing values come last either way."""
        sign = -1 if descending else 1
        return np.array([len(self.ranks) if rank is None else sign * rank for rank in self.ranks], dtype=np.intp)


def listed_column(sample: Sample, name: str, label: str = "") -> Listed:
    """Categories sort in the order of their levels, and text with its numbers by size."""
    variable, values = sample.variable(name), sample.column(name)
    heading = Heading(label=label or variable.label, text=variable.type not in ("number", "date"))
    if variable.type == "date":
        codes, days = pd.factorize(values, sort=True)
        return _listed(heading, Levels(tuple(day.date().isoformat() for day in days), codes), [*map(short_date, days)])
    levels = sample.levels(name)
    if variable.type == "number":
        return _listed(heading, levels, _numbers([*map(float, levels.labels)], variable.decimals))
    if variable.type == "text":
        labels = levels_in(levels.labels)
        places = {text: place for place, text in enumerate(labels)}
        levels = Levels(tuple(labels), np.array([*map(places.get, levels.labels), -1], dtype=np.intp)[levels.codes])
    return _listed(heading, levels, levels.labels)


def listed_arm(sample: Sample, factor: str) -> Listed:
    spec, arms = sample.data.plan.design.factors[factor], sample.arms(factor)
    name = spec.label or (factor if len(sample.factors) > 1 else "Arm")
    label = f"{name[0].upper()}{name[1:]}, as {sample.arm if spec.received else 'allocated'}"
    return _listed(Heading(label=label, text=True), arms, arms.labels)


def _listed(heading: Heading, levels: Levels, shown: Sequence[Cell]) -> Listed:
    cells, plain, codes = [*shown, ABSENT], [*levels.labels, ""], levels.codes.tolist()
    ranks = {code: rank for rank, code in enumerate(sorted(set(codes) - {-1}))}
    return Listed(heading, [cells[code] for code in codes], [*map(ranks.get, codes)], [plain[code] for code in codes])


def _numbers(values: list[float], declared: int | None) -> list[Cell]:
    """As they were recorded. Values that were calculated have no such length, and get four significant digits."""
    recorded = (decimals for decimals in range(_MOST_DECIMALS + 1) if fits(np.array(values), decimals))
    decimals = next(recorded, None) if declared is None else declared
    return [numbers(f"{{{decimals_for(value, 4) if decimals is None else decimals}}}", value) for value in values]
