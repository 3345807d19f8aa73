"""Kaplan-Meier curves, their summaries, and the log-rank test.

    S(t) = product of (1 - d/n) over the times up to t,    var log S(t) = sum of d / (n (n - d))    (Greenwood)

statsmodels' curve has no restricted mean, and its quantiles ignore the midpoint rule that R and SAS apply.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, ndtri

from analyses.methods.estimates import Estimate
from analyses.methods.fit import Codes, Floats, NotEstimable

_TOLERANCE = 1e-8


class KaplanMeier:
    """`times` are the distinct times of events. Times may be zero, and there may be no rows."""

    def __init__(self, time: Floats, event: Floats) -> None:
        self._followed = np.sort(time)
        self.n, self.events = len(time), int(event.sum())
        self.end = float(time.max()) if self.n else math.nan
        self.times, self.failures = np.unique(time[event > 0], return_counts=True)
        at_risk = self.at_risk(self.times).astype(float)
        self.survival = np.cumprod(1 - self.failures / at_risk)
        left = at_risk - self.failures
        self._greenwood = np.divide(self.failures, at_risk * left, out=np.zeros(len(left)), where=left > 0)

    def at_risk(self, times: Floats) -> Codes:
        """Just before each time."""
        return self.n - np.searchsorted(self._followed, times)

    def limits(self, confidence: float) -> tuple[Floats, Floats]:
        """Symmetric in log(-log S), at each of `times`. There are none once the curve has reached 0."""
        survival = np.where(self.survival > 0, self.survival, np.nan)
        power = np.exp(ndtri((1 + confidence) / 2) * np.sqrt(self._greenwood.cumsum()) / -np.log(survival))
        return survival**power, survival ** (1 / power)

    def at(self, times: Floats, confidence: float) -> tuple[Floats, Floats, Floats]:
        """Survival and its limits. Before the first event it has no limits; past follow-up it is unknown, or 0."""
        places = np.searchsorted(self.times, times, side="right")
        lower, upper = self.limits(confidence)
        known = np.where(self._known(times), 1.0, np.nan)
        return (
            np.append(1.0, self.survival)[places] * known,
            np.append(np.nan, lower)[places] * known,
            np.append(np.nan, upper)[places] * known,
        )

    def quantile(self, share: float, confidence: float) -> tuple[float, float, float]:
        """When `share` have had the event, then Brookmeyer and Crowley's limits. NaN is not reached."""
        lower, upper = self.limits(confidence)
        return self._crossing(self.survival, share), self._crossing(lower, share), self._crossing(upper, share)

    def restricted_mean(self, horizon: float) -> Estimate:
        """The area under the curve. Its variance is the sum of Greenwood's terms, each times the later area squared."""
        if not self._known(np.array(horizon)):
            raise NotEstimable("no one was followed for that long")
        count = np.searchsorted(self.times, horizon, side="right")
        areas = np.diff([0, *self.times[:count], horizon]) * np.append(1.0, self.survival[:count])
        later = areas[:0:-1].cumsum()[::-1]
        return Estimate(float(areas.sum()), math.sqrt(later**2 @ self._greenwood[:count]), ratio=False)

    def _known(self, times: Floats) -> np.ndarray:
        return np.asarray((times <= self.end) | (self.survival == 0).any())

    def _crossing(self, curve: Floats, share: float) -> float:
        """Where the curve lies exactly on the level, the midpoint of that stretch."""
        reaches, passes = (self.times[curve <= 1 - share + slack] for slack in (_TOLERANCE, -_TOLERANCE))
        if not len(reaches):
            return math.nan
        return float(reaches[0] + (passes[0] if len(passes) else self.end)) / 2


def mean_difference(one: KaplanMeier, other: KaplanMeier, horizon: float) -> Estimate:
    """Between the restricted means of independent groups."""
    first, second = one.restricted_mean(horizon), other.restricted_mean(horizon)
    if not (first.error or second.error):
        raise NotEstimable("the estimate has no variance")
    return Estimate(first.centre - second.centre, math.hypot(first.error, second.error), ratio=False)


@dataclass(frozen=True)
class LogRank:
    z: float
    """Positive if the first group has more events than expected."""

    @property
    def p(self) -> float:
        return float(chdtrc(1, self.z**2))


def log_rank(one: KaplanMeier, other: KaplanMeier) -> LogRank:
    """Observed less expected events, over the root of the sum of the hypergeometric variances."""
    times, places = np.unique(np.append(one.times, other.times), return_inverse=True)
    failures = np.bincount(places, np.append(one.failures, other.failures))
    at_risk = one.at_risk(times) + other.at_risk(times)
    share = one.at_risk(times) / at_risk
    variance = (failures * share * (1 - share) * (at_risk - failures) / np.maximum(at_risk - 1, 1)).sum()
    if not variance > 0:
        raise NotEstimable("no event set apart those at risk in the two arms")
    return LogRank(float((one.events - failures @ share) / math.sqrt(variance)))
