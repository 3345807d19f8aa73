"""Tukey's box plots."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analyses.display.blocks import Axis, Chart, Heading, Line, Series, Table
from analyses.display.numbers import numbers
from analyses.display.precision import judged_decimals
from analyses.methods.descriptive import Description, Quartiles, describe
from analyses.outputs.distribution.spread import Spread
from analyses.outputs.measurements import QUARTILE_CONVENTIONS, number_lines
from analyses.outputs.sheet import Key, Sheet
from analyses.outputs.strata import key_of, slices

_READING = (
    "A box runs between the quartiles, with a line at the median. Whiskers reach the furthest values within "
    "1.5 box lengths of it, and dots mark those beyond."
)


class Box(NamedTuple):
    found: Description
    lower: float | None = None
    upper: float | None = None
    outliers: tuple[float, ...] = ()
    """Sorted, so that their order says nothing of whose they are."""


def box_of(values: NDArray[np.float64], quartiles: Quartiles) -> Box:
    found = describe(values, quartiles)
    if not found.n:
        return Box(found)
    known = np.sort(values[~np.isnan(values)])
    reach = 1.5 * (found.q3 - found.q1)
    inside = (known >= found.q1 - reach) & (known <= found.q3 + reach)
    lower, upper = known[inside].min(initial=found.q1), known[inside].max(initial=found.q3)
    return Box(found, float(lower), float(upper), tuple(known[~inside].tolist()))


def show_boxes(spread: Spread, quartiles: Quartiles, sheet: Sheet) -> None:
    boxes = {key: box_of(spread.values[mask], quartiles) for key, mask in slices(spread.strata)}
    for key, box in boxes.items():
        whiskers = {"whisker_lower": box.lower, "whisker_upper": box.upper, "outliers": len(box.outliers)}
        sheet.record(key.but(variable=spread.variable.name), **box.found._asdict(), **whiskers)
    sheet.follows(QUARTILE_CONVENTIONS[quartiles])
    if len(spread.known()):
        sheet.show(_chart(spread, boxes), _table(spread, boxes))


def _chart(spread: Spread, boxes: dict[Key, Box]) -> Chart:
    arms: dict[tuple[str, int | None], dict[str, Box]] = {}
    places = []
    for stratum, group in spread.drawn():
        if (box := boxes[key_of(stratum, group)]).found.n:
            place = stratum.label or f"{group.label} (n = {box.found.n:,})"
            places.append(place)
            arms.setdefault((group.label if stratum.label else "", group.colour), {})[place] = box
    series = [
        Series(
            mark="boxes",
            name=name,
            colour=colour,
            x=list(own),
            y=[box.found.median for box in own.values()],
            quartiles=[(box.found.q1, box.found.q3) for box in own.values()],
            lower=[box.lower for box in own.values()],
            upper=[box.upper for box in own.values()],
            outliers=[list(box.outliers) for box in own.values()],
        )
        for (name, colour), own in arms.items()
    ]
    label = spread.variable.label
    x = Axis(scale="category", title=spread.split, categories=list(dict.fromkeys(places)))
    # A lone series has no legend to name its arm.
    alone = [each.name for each in series if len(series) == 1 and each.name and each.colour is not None]
    return Chart(
        title=": ".join([label, *alone]),
        x=x,
        y=Axis(title=label),
        series=series,
        footnotes=[" ".join([*spread.coverage, _READING])],
    )


def _table(spread: Spread, boxes: dict[Key, Box]) -> Table:
    names = {
        key_of(stratum, group): spread.name(stratum, group)
        for stratum in spread.strata
        for group in [*(each for panel in stratum.panels for each in panel.groups[:-1]), stratum.panels[0].groups[-1]]
    }
    declared, shown = spread.variable.decimals, [boxes[key] for key in names]
    decimals = judged_decimals(spread.values) if declared is None else declared
    statistics = number_lines(spread.values, [box.found for box in shown], decimals)
    lines = []
    for place, (name, box) in enumerate(zip(names.values(), shown, strict=True), start=1):
        whiskers = numbers(f"{{{decimals}}} to {{{decimals}}}", box.lower, box.upper) if box.found.n else ""
        cells = [numbers("{}", box.found.n), *(line.cells[place] for line in statistics), whiskers]
        lines.append(Line(cells=[name, *cells, numbers("{}", len(box.outliers))]))
    labels = ["", "n", *(str(line.cells[0]) for line in statistics), "Whiskers", "Beyond"]
    columns = [Heading(label=label) for label in labels]
    return Table(title="The numbers of the box plot", columns=columns, lines=lines, folded=True)
