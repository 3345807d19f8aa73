"""The complier average causal effect on a binary outcome, where only one arm can fail to comply.

Randomisation gives both arms the same share c of compliers. If non-compliers have the same risk r in both, the would-be
compliers of a control arm with risk p have the risk (p - (1 - c) r) / c (Sommer and Zeger, 1991). No library offers the
ratio; the difference is the instrumental-variable estimate.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from analyses.methods.fit import Floats, NotEstimable

Measure = Literal["rr", "rd"]


class Count(NamedTuple):
    events: int
    total: int


@dataclass(frozen=True)
class Bootstrapped:
    value: float
    lower: float
    upper: float
    failed: int
    """Draws with no estimate, which count as beyond both limits."""
    unbounded: int
    """Draws whose ratio has no risk left in its denominator, which count as infinite."""


@dataclass(frozen=True)
class Compliance:
    compliers: Count
    others: Count
    """The treated arm's non-compliers."""
    control: Count

    @property
    def treated(self) -> int:
        return self.compliers.total + self.others.total

    def would_be(self) -> tuple[float, float] | None:
        """The events and the number of the control arm's would-be compliers."""
        if not self.treated:
            return None
        events = self.control.events - self.control.total * self.others.events / self.treated
        return events, self.control.total * self.compliers.total / self.treated

    def effect(self, measure: Measure, confidence: float, draws: int, seed: int) -> Bootstrapped:
        """With percentile limits. To leave out the draws that fail would narrow them, so none is left out."""
        value = self._value(measure)
        effects = self._resampled(measure, draws, seed)
        failed, tail = np.isnan(effects), (1 - confidence) / 2
        least, most = (0.0, np.inf) if measure == "rr" else (-1.0, 1.0)
        lower, upper = (
            float(np.quantile(np.where(failed, end, effects.clip(least, most)), share, method="inverted_cdf"))
            for end, share in ((least, tail), (most, 1 - tail))
        )
        if lower == upper:
            raise NotEstimable("the estimate has no variance")
        return Bootstrapped(value, lower, upper, int(failed.sum()), int(np.isinf(effects).sum()))

    def _value(self, measure: Measure) -> float:
        if not self.control.total or not (would_be := self.would_be()):
            raise NotEstimable("an arm has no one to analyse")
        if not self.compliers.total:
            raise NotEstimable("no one complied")
        risk, control = self.compliers.events / self.compliers.total, would_be[0] / would_be[1]
        if not 0 <= round(control, 12) <= 1:
            raise NotEstimable("the assumptions give the would-be compliers a risk outside 0 to 1")
        if measure == "rd":
            return risk - control
        if not (risk and control):
            raise NotEstimable("the compliers or the would-be compliers have no events")
        return risk / control

    def _resampled(self, measure: Measure, draws: int, seed: int) -> Floats:
        """Resampling an arm's participants is a multinomial draw of its counts, whatever the order of the rows."""
        random = np.random.default_rng(seed)
        cells = [count for events, total in (self.compliers, self.others) for count in (events, total - events)]
        drawn = random.multinomial(self.treated, np.array(cells) / self.treated, draws) / self.treated
        events, total = self.control
        risk = random.binomial(total, events / total, draws) / total
        share, treated, control = drawn[:, 0] + drawn[:, 1], drawn[:, 0], risk - drawn[:, 2]
        with np.errstate(divide="ignore", invalid="ignore"):
            effects = treated / np.maximum(control, 0) if measure == "rr" else (treated - control) / share
        return np.where(share > 0, effects, np.nan)
