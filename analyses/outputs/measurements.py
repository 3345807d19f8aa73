"""A number's summary by group, as any kind of output shows it."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from analyses.display.blocks import Line
from analyses.display.numbers import numbers
from analyses.display.precision import fits, judged_decimals
from analyses.methods.descriptive import Description, Quartiles

Statistic = Literal["mean", "median", "range", "total"]
USUAL: tuple[Statistic, ...] = ("mean", "median", "range")

QUARTILE_CONVENTIONS: dict[Quartiles, str] = {
    "type-2": "Quartiles are type 2, as in SAS and Stata.",
    "type-7": "Quartiles marked as type 7 are interpolated, as in R and Excel.",
}


def number_lines(
    values: NDArray[np.float64], found: list[Description], decimals: int | None, shown: Sequence[Statistic] = USUAL
) -> list[Line]:
    """The mean has one more decimal than the data, and so have quartiles that fall between two recorded values."""
    decimals = judged_decimals(values) if decimals is None else decimals
    quartiles = np.array([(each.median, each.q1, each.q3) for each in found])
    between = fits(values, decimals) and not fits(quartiles, decimals)
    plain, finer, middle = (f"{{{decimals + extra}}}" for extra in (0, 1, int(between)))
    rows: dict[Statistic, tuple[str, str, Sequence[tuple[float, ...]]]] = {
        "mean": ("Mean (SD)", f"{finer} ({finer})", [(each.mean, each.sd) for each in found]),
        "median": ("Median (Q1, Q3)", f"{middle} ({middle}, {middle})", quartiles.tolist()),
        "range": ("Range", f"{plain} to {plain}", [(each.min, each.max) for each in found]),
        "total": ("Total", plain, [(each.mean * each.n,) for each in found]),
    }
    lines = []
    for label, pattern, across in (rows[statistic] for statistic in shown):
        cells = [
            numbers(pattern, *own) if each.n else numbers("{}", None) for each, own in zip(found, across, strict=True)
        ]
        lines.append(Line(cells=[label, *cells], indent=1))
    return lines + missing_line([each.missing for each in found])


def missing_line(counts: list[int]) -> list[Line]:
    """Nothing, if nothing is missing."""
    return [Line(cells=["Missing", *(numbers("{}", count) for count in counts)], indent=1)] if any(counts) else []
