"""The scale of a forest plot, and where each interval falls on it. Places run from 0 at the left to 1 at the right."""

import math
from dataclasses import dataclass
from statistics import median_low
from typing import NamedTuple, Self

from analyses.display.blocks import Forest, Interval
from analyses.display.ticks import covering, fraction, tick_label, within

_MOST_TICKS = 7
_REACH = 2.0
"""An interval more than this many times as wide as the median one may run off the scale."""
_LEAST_SIDE = 0.4
"""The shorter side of the null, as a share of the longer, so that what it favours can be written under it."""
_STUB = 0.04
_SLACK = 1e-9


class Whisker(NamedTuple):
    value: float | None
    """None if the estimate is off the scale."""
    start: float
    end: float
    left_arrow: bool
    right_arrow: bool


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    log: bool
    null: float
    """The place of no effect."""
    ticks: list[tuple[float, str]]

    @classmethod
    def of(cls, forest: Forest) -> Self:
        """Proportions are ticked in percentage points, as their differences are in a table."""
        log = forest.x.scale == "log"
        if forest.x.limits:
            low, high = forest.x.limits
            ticks = within(low, high, log, _MOST_TICKS)
        else:
            ticks = covering(*_extent(forest, log), log, _MOST_TICKS)
            low, high = ticks[0], ticks[-1]
        unit = 100 if forest.x.percent else 1
        labelled = [(fraction(tick, low, high, log), tick_label(tick * unit)) for tick in ticks]
        if max(len(label) for _, label in labelled) * len(labelled) > 30:
            anchor = ticks.index(forest.null) if forest.null in ticks else 0
            labelled = [(at, "" if (index - anchor) % 2 else label) for index, (at, label) in enumerate(labelled)]
        return cls(low, high, log, fraction(forest.null, low, high, log), labelled)

    def whisker(self, interval: Interval) -> Whisker:
        value = self._place(interval.value)
        start = -math.inf if interval.lower is None else self._place(interval.lower)
        end = math.inf if interval.upper is None else self._place(interval.upper)
        left, right = start < -_SLACK, end > 1 + _SLACK
        return Whisker(
            value if -_SLACK <= value <= 1 + _SLACK else None,
            min(max(start, 0), 1 - _STUB * right),
            max(min(end, 1), _STUB * left),
            left,
            right,
        )

    def _place(self, value: float) -> float:
        return fraction(value, self.low, self.high, self.log)


def _extent(forest: Forest, log: bool) -> tuple[float, float]:
    """Takes in the null and every interval, except that one sparse subgroup may not squeeze the rest to dots."""

    def straight(*values: float | None) -> list[float]:
        return [math.log(value) if log else value for value in values if value is not None and (value > 0 or not log)]

    intervals = [line.interval for line in forest.lines if line.interval]
    (null,) = straight(forest.null)
    points = straight(*(value for each in intervals for value in (each.value, each.lower, each.upper)))
    limits = [pair for each in intervals if len(pair := straight(each.lower, each.upper)) == 2]
    if limits and (typical := median_low(upper - lower for lower, upper in limits)):
        # Estimates that differ by more than chance are the plot's point, so precise intervals always stay whole.
        kept = [limit for pair in limits if pair[1] - pair[0] <= _REACH * typical for limit in pair]
        least, most = min(kept) - typical, max(kept) + typical
        points = [min(max(point, least), most) for point in points]
    below, above = null - min([null, *points]), max([null, *points]) - null
    side = max(below, above) * _LEAST_SIDE or 0.5
    low, high = null - max(below, side), null + max(above, side)
    return (math.exp(low), math.exp(high)) if log else (low, high)
