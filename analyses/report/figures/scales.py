"""A chart's axes: where each starts and ends, where it is ticked, and where a value falls on it."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import count, pairwise

from analyses.display.blocks import Axis, Chart, Series
from analyses.display.dates import short_date
from analyses.display.frame import Direction, Frame
from analyses.display.ticks import fraction, tick_label, within

_SLACK = 0.04
_MONTH = 30.4

Ticks = list[tuple[float, str]]


@dataclass(frozen=True)
class Scale:
    """Dates are counted in days, and categories from 0."""

    axis: Axis
    low: float
    high: float
    ticks: Ticks
    categories: list[str]

    def number(self, value: float | str | None) -> float:
        return _number(value, self.axis, self.categories)

    def place(self, number: float) -> float:
        """From 0 at the start to 1 at the end. Not a number, for what a log axis cannot show."""
        place = fraction(number, self.low, self.high, self.axis.scale == "log")
        return place if math.isfinite(place) else math.nan


def horizontal(chart: Chart, frame: Frame) -> Scale:
    axis = chart.x
    if axis.scale == "category":
        names = list(dict.fromkeys([*axis.categories, *(str(x) for series in chart.series for x in series.x)]))
        return Scale(axis, -0.5, max(len(names), 1) - 0.5, list(enumerate(names)), names)
    values = [x for tally in chart.tallies for x in tally.x]
    for series in chart.series:
        half = bar_width(series, axis, []) / 2 if series.mark in ("bars", "boxes") else 0
        values += [_number(x, axis, []) + side for x in series.x for side in (-half, half)]
    low, high = _ends(frame, "x", values, padded=any(series.mark == "points" for series in chart.series))
    if axis.scale == "date":
        return Scale(axis, low, high, _date_ticks(low, high, axis.monthly, 4 if chart.small else 8), [])
    return Scale(axis, low, high, _ticks(frame.ticks("x"), axis, low, high, 7 if chart.small else 9), [])


def vertical(chart: Chart, frame: Frame) -> Scale:
    values = [y for each in chart.series for y in (*each.y, *each.lower, *each.upper) if y is not None]
    values += [y for series in chart.series for beyond in series.outliers for y in beyond]
    marks = {series.mark for series in chart.series}
    from_zero = chart.y.scale != "log" and ("bars" in marks or not marks & {"points", "boxes"})
    values += [0] * from_zero
    low, high = _ends(frame, "y", values, padded=True)
    if from_zero and not chart.y.limits and min(values) == 0 and all(g.at >= 0 for g in frame.guides if g.axis == "y"):
        low = 0
    return Scale(chart.y, low, high, _ticks(frame.ticks("y"), chart.y, low, high, 6 if chart.small else 8), [])


def bar_width(series: Series, axis: Axis, categories: list[str]) -> float:
    if series.width:
        return series.width
    places = sorted({_number(x, axis, categories) for x in series.x})
    step = 1 if categories else min((after - before for before, after in pairwise(places)), default=1)
    return 0.8 * (_MONTH if axis.monthly else step)


def _number(value: float | str | None, axis: Axis, categories: list[str]) -> float:
    if value is None:
        return math.nan
    if axis.scale == "category":
        return categories.index(str(value))
    if not isinstance(value, str):
        return value
    day = date.fromisoformat(value[:10])
    return (day.replace(day=15) if axis.monthly else day).toordinal()


def _ends(frame: Frame, direction: Direction, values: list[float], padded: bool) -> tuple[float, float]:
    axis: Axis = getattr(frame.chart, direction)
    if axis.limits and axis.limits[0] < axis.limits[1]:
        return axis.limits
    log = axis.scale == "log"
    values = [*values, *(guide.at for guide in frame.guides if guide.axis == direction)]
    straight = [math.log(each) if log else each for each in values if math.isfinite(each) and (each > 0 or not log)]
    low, high = min(straight, default=1), max(straight, default=1)
    if math.isclose(low, high):
        high += 1 if axis.scale == "date" else abs(low) or 1
    slack = (high - low) * _SLACK * padded
    return (math.exp(low - slack), math.exp(high + slack)) if log else (low - slack, high + slack)


def _ticks(chosen: list[float], axis: Axis, low: float, high: float, most: int) -> Ticks:
    ticks = chosen or within(low, high, axis.scale == "log", most)
    return [(tick, f"{tick_label(tick * 100)}%" if axis.percent else tick_label(tick)) for tick in ticks]


def _date_ticks(low: float, high: float, monthly: bool, most: int) -> Ticks:
    """Matplotlib's own would name the months in the machine's language."""
    first, last = date.fromordinal(math.ceil(low)), date.fromordinal(math.floor(high))
    span = (last - first).days
    if span < 3 * _MONTH and not monthly:
        days = [first + timedelta(day) for day in range(0, span + 1, span // (most - 2) + 1)]
        return [(day.toordinal(), short_date(day)) for day in days]
    months = range(first.year * 12 + first.month - 1, last.year * 12 + last.month)
    step = next(step for step in count(1) if (12 % step == 0 or step % 12 == 0) and len(months) <= step * most)
    days = [date(month // 12, month % 12 + 1, 15 if monthly else 1) for month in months if month % step == 0]
    return [(day.toordinal(), short_date(day).split(" ", 1)[1]) for day in days if first <= day <= last]
