"""Histograms that share their bins and their scale, so that the groups can be compared."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analyses.display.blocks import Axis, Chart, Heading, Line, Series, Table
from analyses.display.numbers import share
from analyses.display.precision import fits
from analyses.outputs.distribution.spread import Spread
from analyses.outputs.sheet import Sheet
from analyses.outputs.strata import slices

_MOST_BINS = 100
_MOST_ACROSS = 6


@dataclass(frozen=True)
class Bins:
    """Bin i holds the values from i × width up to, but not including, (i + 1) × width."""

    width: float
    numbers: range
    whole: bool
    """Whether the values and the width are whole numbers."""

    @classmethod
    def of(cls, values: NDArray[np.float64], width: float | None) -> "Bins":
        """By default a round width that gives about 2∛n bins (Rice's rule). One that gives too many is set aside."""
        span, whole = float(np.ptp(values)), fits(values, 0)
        finest = float(np.abs(values).max()) * 1e-6
        if width is None or width < max(span / _MOST_BINS, finest):
            rough = max(span / min(30, 2 * len(values) ** (1 / 3)) or 1, finest)
            unit = 10.0 ** math.floor(math.log10(rough))
            width = min((step * unit for step in (1, 2, 5, 10)), key=lambda each: abs(math.log(each / rough)))
            width = max(width, 1) if whole else width
        places = _places(values, width)
        return cls(width, range(places.min(), places.max() + 1), whole and float(width).is_integer())

    def count(self, values: NDArray[np.float64]) -> list[int]:
        return list(np.bincount(_places(values, self.width) - self.numbers.start, minlength=len(self.numbers)))

    @property
    def middles(self) -> list[float]:
        """A bar for a single whole number stands over it."""
        return [(number + (0 if self.whole and self.width == 1 else 0.5)) * self.width for number in self.numbers]

    @property
    def labels(self) -> list[str]:
        edges = [(number * self.width, (number + 1) * self.width) for number in self.numbers]
        if self.whole:
            return [f"{low:.12g}" if self.width == 1 else f"{low:.12g} to {high - 1:.12g}" for low, high in edges]
        return [f"{low:.12g} to <{high:.12g}" for low, high in edges]


def _places(values: NDArray[np.float64], width: float) -> NDArray[np.int64]:
    """Rounded first, because 0.3 / 0.1 is a shade under 3."""
    return np.floor(np.round(values / width, 9)).astype(np.int64)


def show_histograms(spread: Spread, width: float | None, sheet: Sheet) -> None:
    for key, mask in slices(spread.strata):
        size = len(spread.known(mask))
        sheet.record(key.but(variable=spread.variable.name), n=size, missing=mask.sum() - size)
    if not len(spread.known()):
        return
    bins = Bins.of(spread.known(), width)
    _record(spread, bins, sheet)
    drawn = [
        (Heading(label=spread.name(stratum, group), n=len(known), colour=group.colour), bins.count(known))
        for stratum, group in spread.drawn()
        if len(known := spread.known(group.mask))
    ]
    tallest = max((max(counts) / sum(counts) for _, counts in drawn), default=1)
    for heading, counts in drawn:
        shares: list[float | None] = [count / sum(counts) for count in counts]
        chart = Chart(
            title=f"{heading.label} (n = {heading.n:,})",
            x=Axis(title=spread.variable.label),
            y=Axis(title="Share of the group", percent=True, limits=(0, min(1, tallest * 1.05))),
            series=[Series(mark="bars", x=bins.middles, y=shares, width=bins.width, colour=heading.colour)],
            footnotes=spread.coverage if heading is drawn[-1][0] else [],
            small=len(drawn) > 1,
        )
        sheet.show(chart)
    sheet.show(*(_table(spread, bins, drawn[at : at + _MOST_ACROSS]) for at in range(0, len(drawn), _MOST_ACROSS)))


def _record(spread: Spread, bins: Bins, sheet: Sheet) -> None:
    for key, mask in slices(spread.strata):
        known = spread.known(mask)
        for label, count in zip(bins.labels, bins.count(known), strict=True):
            proportion = count / len(known) if len(known) else None
            sheet.record(key.but(variable=spread.variable.name, level=label), n=count, proportion=proportion)


def _table(spread: Spread, bins: Bins, drawn: list[tuple[Heading, list[int]]]) -> Table:
    lines = [
        Line(cells=[label, *(share(counts[place], heading.n or 0) for heading, counts in drawn)])
        for place, label in enumerate(bins.labels)
    ]
    columns = [Heading(label=spread.variable.label), *(heading for heading, _ in drawn)]
    return Table(title="The numbers of the histograms", columns=columns, lines=lines, folded=True)
