"""One proportion: its confidence limits, its exact test, and the chance that a trial of it succeeds."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

Interval = Literal["exact", "wilson"]
Direction = Literal["below", "above"]
Limits = tuple[float, float]


def limits(events: int, n: int, confidence: float, interval: Interval) -> Limits:
    """Clopper and Pearson's, or Wilson's without a continuity correction. `n` must be positive."""
    from scipy.stats import binomtest

    lower, upper = binomtest(events, n).proportion_ci(confidence, method=interval)
    return float(lower), float(upper)


def binomial_tail(events: int, n: int, rate: float, direction: Direction) -> float:
    """The chance of at most (`below`) or at least (`above`) so many events: at a threshold, the one-sided p."""
    from scipy.stats import binom

    return float(binom.cdf(events, n, rate) if direction == "below" else binom.sf(events - 1, n, rate))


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
