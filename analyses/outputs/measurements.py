"""A number's summary by group, as any kind of output records and shows it."""

import numpy as np

from analyses.display.blocks import Line
from analyses.display.numbers import numbers
from analyses.display.precision import fits, judged_decimals
from analyses.extract.sample import Group, Sample
from analyses.methods.descriptive import Description, Quartiles, describe
from analyses.outputs.sheet import Key, Sheet

QUARTILE_CONVENTIONS: dict[Quartiles, str] = {
    "type-2": "Quartiles are type 2, as in SAS and Stata.",
    "type-7": "Quartiles marked as type 7 are interpolated, as in R and Excel.",
}


def summarise_number(
    sample: Sample, name: str, groups: list[Group], sheet: Sheet, key: Key, quartiles: Quartiles = "type-2"
) -> list[Line]:
    """Records each group's statistics under `key`, and returns indented lines with a cell for each group."""
    values = sample.numbers(name)
    found = [describe(values[group.mask], quartiles) for group in groups]
    for group, description in zip(groups, found, strict=True):
        sheet.record(key.but(group=group.label), **description._asdict())
    sheet.follows(QUARTILE_CONVENTIONS[quartiles])
    declared = sample.variable(name).decimals
    decimals = judged_decimals(values) if declared is None else declared
    return _lines(found, decimals, exact=fits(values, decimals)) + missing_line([each.missing for each in found])


def missing_line(counts: list[int]) -> list[Line]:
    """Nothing, if nothing is missing."""
    return [Line(cells=["Missing", *(numbers("{}", count) for count in counts)], indent=1)] if any(counts) else []


def _lines(found: list[Description], decimals: int, *, exact: bool) -> list[Line]:
    """The mean has one more decimal than the data, and so have quartiles that fall between two recorded values."""
    between = exact and not fits(np.array([(each.median, each.q1, each.q3) for each in found]), decimals)
    plain, finer, middle = (f"{{{decimals + extra}}}" for extra in (0, 1, int(between)))
    shown = {
        "Mean (SD)": (f"{finer} ({finer})", ("mean", "sd")),
        "Median (Q1, Q3)": (f"{middle} ({middle}, {middle})", ("median", "q1", "q3")),
        "Range": (f"{plain} to {plain}", ("min", "max")),
    }
    lines = []
    for label, (pattern, statistics) in shown.items():
        cells = [
            numbers(pattern, *(getattr(each, statistic) for statistic in statistics)) if each.n else numbers("{}", None)
            for each in found
        ]
        lines.append(Line(cells=[label, *cells], indent=1))
    return lines
