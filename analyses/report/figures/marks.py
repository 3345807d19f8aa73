"""The marks that stand for a chart's data."""

import math
from dataclasses import dataclass, replace
from itertools import groupby

from analyses.display.blocks import Series
from analyses.display.flow import Point
from analyses.report.figures.scales import Scale, bar_width
from analyses.report.figures.sheet import Dash, Sheet, rectangle
from analyses.report.palette import colour

_CROWD = 40
"""More points than this are drawn small and translucent, so that those that overlap can be seen."""
_SHADE = 0.15
_CAP = 4.0
_WIDEST_BOX = 30.0
_GAP = (math.nan, math.nan)


@dataclass(frozen=True)
class Plot:
    """The plotting area, on its sheet."""

    sheet: Sheet
    x: Scale
    y: Scale
    left: float
    top: float
    right: float
    bottom: float
    nudge: float = 0

    def across(self, value: float | str | None) -> float:
        return self.along(self.x.number(value)) + self.nudge

    def along(self, number: float) -> float:
        return self.left + self.x.place(number) * (self.right - self.left)

    def down(self, value: float | None) -> float:
        return self.bottom - self.y.place(self.y.number(value)) * (self.bottom - self.top)


def draw(plot: Plot, every: list[Series]) -> None:
    for series in every:
        if series.mark in ("line", "steps") and series.lower:
            _band(_nudged(plot, series, every), series)
    for series in every:
        if series.mark == "bars":
            _bars(plot, series, _slots(plot, series, every))
        elif series.mark == "boxes":
            _boxes(plot, series, _slots(plot, series, every))
        elif series.mark == "points":
            _points(_nudged(plot, series, every), series)
        else:
            path = _path(_nudged(plot, series, every), series, series.y)
            plot.sheet.line(path, colour(series.colour), *_stroke(series))


def key(sheet: Sheet, series: Series, x: float, y: float, width: float) -> None:
    """A sample of the series, for a legend."""
    ink, middle = colour(series.colour), x + width / 2
    if series.mark == "points":
        sheet.dots([(middle, y)], ink, 7)
    elif series.mark in ("bars", "boxes"):
        sheet.shape(rectangle(middle - 5, y - 5, middle + 5, y + 5), ink, 1 if series.mark == "bars" else _SHADE, ink)
    else:
        sheet.line([(x, y), (x + width, y)], ink, *_stroke(series))


def _nudged(plot: Plot, series: Series, every: list[Series]) -> Plot:
    """Within a category the arms stand a little apart, so that one's whiskers do not hide another's."""
    arms = list(dict.fromkeys(each.colour for each in every if each.mark == "points" and each.lower))
    if not plot.x.categories or series.colour not in arms:
        return plot
    step = min(3 * _CAP, (plot.along(1) - plot.along(0)) / 2 / len(arms))
    return replace(plot, nudge=(arms.index(series.colour) - (len(arms) - 1) / 2) * step)


def _stroke(series: Series) -> tuple[float, Dash]:
    return 1.4 if series.dashed else 2, "dotted" if series.dotted else "dashed" if series.dashed else "solid"


def _path(plot: Plot, series: Series, values: list[float | None]) -> list[Point]:
    """Steps hold each value until the next."""
    points: list[Point] = []
    for x, value in zip(map(plot.across, series.x), values, strict=True):
        if series.mark == "steps" and points:
            points.append((x, points[-1][1]))
        points.append((x, plot.down(value)))
    return points


def _band(plot: Plot, series: Series) -> None:
    edges = zip(_path(plot, series, series.lower), _path(plot, series, series.upper), strict=True)
    for known, run in groupby(edges, key=lambda pair: math.isfinite(sum(pair[0] + pair[1]))):
        if known:
            lower, upper = zip(*run, strict=True)
            plot.sheet.shape([*lower, *reversed(upper)], colour(series.colour), _SHADE)


def _points(plot: Plot, series: Series) -> None:
    whiskers: list[Point] = []
    for limits in filter(None, (series.lower, series.upper)):
        for x, y, limit in zip(map(plot.across, series.x), series.y, limits, strict=True):
            whiskers += _whisker(x, plot.down(y), plot.down(limit))
    plot.sheet.line(whiskers, colour(series.colour), 1.4)
    size, opacity = (4.5, 0.5) if len(series.x) > _CROWD else (7, 1)
    plot.sheet.dots(_path(plot, series, series.y), colour(series.colour), size, opacity)


def _whisker(x: float, start: float, end: float) -> list[Point]:
    """Capped at its end."""
    return [(x, start), (x, end), _GAP, (x - _CAP, end), (x + _CAP, end), _GAP]


def _slots(plot: Plot, series: Series, every: list[Series]) -> list[tuple[float, float]]:
    """The left and right of each bar or box. Series that share a place stand side by side in it."""
    alike = [each for each in every if each.mark == series.mark]
    places = [x for each in alike for x in each.x]
    if series.width or len(set(places)) == len(places):
        alike = [series]
    width = bar_width(series, plot.x.axis, plot.x.categories) / len(alike)
    offset = (next(index for index, each in enumerate(alike) if each is series) - len(alike) / 2) * width
    starts = [plot.x.number(x) + offset for x in series.x]
    return [(plot.along(start), plot.along(start + width)) for start in starts]


def _bars(plot: Plot, series: Series, slots: list[tuple[float, float]]) -> None:
    base = plot.bottom if plot.y.axis.scale == "log" else plot.down(0)
    for (left, right), y in zip(slots, series.y, strict=True):
        gap = min(0.5, (right - left) / 8) if series.width else 0
        if y:
            plot.sheet.shape(rectangle(left + gap, plot.down(y), right - gap, base), colour(series.colour))


def _boxes(plot: Plot, series: Series, slots: list[tuple[float, float]]) -> None:
    ink = colour(series.colour)
    for index, (left, right) in enumerate(slots):
        x, half = (left + right) / 2, min((right - left) * 0.38, _WIDEST_BOX)
        first, third = map(plot.down, series.quartiles[index])
        median, lower, upper = (plot.down(values[index]) for values in (series.y, series.lower, series.upper))
        plot.sheet.shape(rectangle(x - half, third, x + half, first), ink, _SHADE, ink)
        plot.sheet.line([(x - half, median), (x + half, median)], ink, 2)
        plot.sheet.line(_whisker(x, first, lower) + _whisker(x, third, upper), ink)
        plot.sheet.dots([(x, plot.down(value)) for value in series.outliers[index]], ink, 4.5, 0.6)
