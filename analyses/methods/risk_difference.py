"""An interval for the difference of two proportions that exists even where a group has no events."""

import math
from dataclasses import dataclass
from functools import lru_cache

from analyses.methods.proportions import limits


@dataclass(frozen=True)
class ScoreDifference:
    """Newcombe's hybrid score interval (Statistics in Medicine 1998, method 10).

    With Wilson's limits (l, u) for each proportion, the difference d = p1 - p0 has the limits
    d - hypot(p1 - l1, u0 - p0) and d + hypot(u1 - p1, p0 - l0). statsmodels has it, and the tests compare the two, but
    takes longer to import than most safety tables take to make.
    """

    reference: tuple[int, int]
    """The events and the total, which must be positive."""
    treated: tuple[int, int]
    p: float = math.nan

    @property
    def value(self) -> float:
        return self.treated[0] / self.treated[1] - self.reference[0] / self.reference[1]

    def limits(self, confidence: float) -> tuple[float, float]:
        (below_0, above_0), (below_1, above_1) = (_reach(*each, confidence) for each in (self.reference, self.treated))
        return self.value - math.hypot(below_1, above_0), self.value + math.hypot(above_1, below_0)


@lru_cache(maxsize=1024)
def _reach(events: int, n: int, confidence: float) -> tuple[float, float]:
    """Cached, because most of a long table's terms have one of a few small counts."""
    lower, upper = limits(events, n, confidence, "wilson")
    return events / n - lower, upper - events / n
