"""One proportion: its confidence limits, its exact test, and the chance that a trial of it succeeds.

scipy.stats has these, but takes longer to import than most plans take to run.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from scipy.special import bdtr, betaincinv, ndtri

Interval = Literal["exact", "wilson"]
Direction = Literal["below", "above"]
Limits = tuple[float, float]


def limits(events: int, n: int, confidence: float, interval: Interval) -> Limits:
    """Clopper and Pearson's, or Wilson's without a continuity correction. `n` must be positive."""
    return _lower(events, n, (1 - confidence) / 2, interval), 1 - _lower(n - events, n, (1 - confidence) / 2, interval)


def _lower(events: int, n: int, tail: float, interval: Interval) -> float:
    if not events:
        return 0.0
    if interval == "exact":
        return float(betaincinv(events, n - events + 1, tail))
    z = -float(ndtri(tail))
    return (events + z**2 / 2 - z * math.sqrt(events * (n - events) / n + z**2 / 4)) / (n + z**2)


def binomial_tail(events: int, n: int, rate: float, direction: Direction) -> float:
    """The chance of at most (`below`) or at least (`above`) so many events: at a threshold, the one-sided p."""
    return float(bdtr(events, n, rate) if direction == "below" else bdtr(n - events, n, 1 - rate))


def side(interval: Limits, threshold: float) -> Direction | None:
    """Where an interval lies, if it excludes the threshold."""
    lower, upper = interval
    return "below" if upper < threshold else "above" if lower > threshold else None


@dataclass(frozen=True)
class SuccessRule:
    """A trial of `n` succeeds with at most (`below`) or at least (`above`) `events`; with None, never."""

    n: int
    events: int | None
    direction: Direction

    def chance(self, rate: float) -> float:
        return 0.0 if self.events is None else binomial_tail(self.events, self.n, rate, self.direction)


def success_rule(
    interval_of: Callable[[int, int], Limits], n: int, threshold: float, direction: Direction
) -> SuccessRule:
    """The counts whose interval, `interval_of(events, n)`, lies wholly on one side of the threshold.

    The binomial has a monotone likelihood ratio, so confidence limits, and posterior quantiles under any prior, rise
    with the count. The successes are therefore one tail, and bisection finds the same end as trying every count.
    """
    counts = range(n + 1) if direction == "below" else range(n, -1, -1)
    successes = bisect_left(counts, True, key=lambda events: side(interval_of(events, n), threshold) != direction)
    return SuccessRule(n, counts[successes - 1] if successes else None, direction)
