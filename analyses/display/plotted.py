"""A chart's numbers as a table, for a reader who cannot see it or wants to read a value off it."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from statistics import median

from analyses.display.blocks import Axis, Block, Cell, Chart, Heading, Line, Series, Table
from analyses.display.dates import short_date
from analyses.display.numbers import numbers

_MOST = 30
"""A curve with more points than this is thinned, and a cloud of points is summarised."""


def numbers_for(blocks: Sequence[Block], place: int) -> Table | None:
    """None unless the block is a chart that has no folded table of its own straight after it."""
    chart, after = blocks[place], blocks[place + 1 : place + 2]
    if not isinstance(chart, Chart) or any(isinstance(block, Table) and block.folded for block in after):
        return None
    return plotted(chart)


def plotted(chart: Chart) -> Table:
    drawn = [series for series in chart.series if series.x and not _joins_points(series, chart)]
    extras = ["Quartiles"] * any(series.quartiles for series in drawn)
    if any(series.lower for series in drawn):
        extras.append("Whiskers" if extras else "Interval")
    lines: list[Line] = []
    for place, series in enumerate(drawn, 1):
        lines += [Line(cells=[_name(series, chart) or f"Series {place}"])] * (len(drawn) > 1)
        lines += [Line(cells=cells, indent=int(len(drawn) > 1)) for cells in _rows(series, chart, len(extras))]
    for tally in chart.tallies:
        lines.append(Line(cells=[": ".join(filter(None, [chart.tallies_title, tally.name]))]))
        counts = zip(tally.x, tally.counts, strict=True)
        lines += [Line(cells=[_value(x, chart.x), numbers("{}", count)], indent=1) for x, count in counts]
    thinned = any(len(_places(series)) < len(series.x) and not _is_cloud(series) for series in drawn)
    return Table(
        title="The numbers in this figure",
        columns=[Heading(label=label) for label in (chart.x.title, chart.y.title or "Value", *extras)],
        lines=lines,
        footnotes=["A long curve is given at some of its points, with its first and last."] * thinned,
        folded=True,
    )


def _joins_points(series: Series, chart: Chart) -> bool:
    return series.mark == "line" and not series.lower and any(_twins(series, chart, "points"))


def _twins(series: Series, chart: Chart, mark: str) -> Iterator[Series]:
    same = (series.x, series.y, series.colour)
    return (other for other in chart.series if other.mark == mark and (other.x, other.y, other.colour) == same)


def _name(series: Series, chart: Chart) -> str:
    return series.name or next((line.name for line in _twins(series, chart, "line")), "")


def _is_cloud(series: Series) -> bool:
    return series.mark == "points" and len(series.x) > _MOST and not series.lower and not isinstance(series.x[0], str)


def _places(series: Series) -> list[int]:
    count = len(series.x)
    stride = math.ceil(count / _MOST) if series.mark in ("line", "steps") else 1
    return sorted({*range(0, count, stride), count - 1})


def _rows(series: Series, chart: Chart, extras: int) -> Iterator[list[Cell]]:
    if _is_cloud(series):
        yield from _cloud(series, chart)
        return
    for place in _places(series):
        cells = [_value(series.x[place], chart.x), _value(series.y[place], chart.y)]
        if extras == 2:
            cells.append(_between(*series.quartiles[place], chart.y) if series.quartiles else "")
        if series.lower:
            cells.append(_between(series.lower[place], series.upper[place], chart.y))
        yield cells


def _cloud(series: Series, chart: Chart) -> Iterator[list[Cell]]:
    """In fifths along the horizontal axis, which keeps the trend and the spread."""
    across = [x for x in series.x if isinstance(x, float)]
    points = sorted((x, y) for x, y in zip(across, series.y, strict=True) if y is not None)
    for fifth in range(5):
        if part := points[len(points) * fifth // 5 : len(points) * (fifth + 1) // 5]:
            heights, field = [y for _, y in part], _field(chart.y)
            pattern = f"{{}} points: median {field}, range {field} to {field}"
            summary = numbers(pattern, len(part), median(heights), min(heights), max(heights))
            yield [_between(part[0][0], part[-1][0], chart.x), summary]


def _field(axis: Axis, *values: float | None) -> str:
    whole = bool(values) and all(value is None or float(value).is_integer() for value in values)
    return "{1%}" if axis.percent else "{}" if whole else "{3g}"


def _value(value: float | str | None, axis: Axis) -> Cell:
    if not isinstance(value, str):
        return numbers(_field(axis, value), _without_dust(value))
    if axis.scale != "date":
        return value
    day = short_date(date.fromisoformat(f"{value}-01"[:10]))
    return day.split(maxsplit=1)[1] if axis.monthly else day


def _between(low: float | None, high: float | None, axis: Axis) -> Cell:
    field = _field(axis, low, high)
    return numbers(f"{field} to {field}", _without_dust(low), _without_dust(high))


def _without_dust(value: float | None) -> float | None:
    """A density's tail would otherwise be written with hundreds of zeros."""
    return None if value is None else round(value, 8)
