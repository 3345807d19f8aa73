"""Exact conditional logistic regression of a binary outcome on treatment, within strata.

Given each stratum's margins, its treated events are non-central hypergeometric, and their total T over the strata has
P(T = t) proportional to c(t) exp(b t), where b is the log odds ratio and c is a convolution (Mehta and Patel,
Statistics in Medicine 1995). scipy does this for one table only, and statsmodels not at all.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln, softmax

from analyses.methods.fit import Codes, Floats, NotEstimable

_NEGLIGIBLE = 1e-290


@dataclass(frozen=True)
class ExactOddsRatio:
    value: float
    p: float
    """Two-sided, summing the totals that are no more likely than the one seen."""
    median_unbiased: bool
    """Whether the conditional maximum likelihood estimate is zero or infinite, so that `value` is this instead."""
    total: "_Total"

    def limits(self, confidence: float) -> tuple[float, float]:
        tail = (1 - confidence) / 2
        return self.total.odds_ratio(1, tail), self.total.odds_ratio(-1, tail)


def exact_odds_ratio(y: Floats, treated: NDArray[np.bool_], strata: Codes) -> ExactOddsRatio:
    tables = _Tables(y, treated, strata)
    # Probabilities are held at an odds ratio that makes the data likely: at 1, those that matter could underflow.
    centre = _root(lambda b: tables.mean(b) - np.clip(tables.seen, 0.5, tables.most - 0.5))
    total = tables.total(centre)
    side = {0: -1, tables.most: 1}.get(tables.seen)
    value = total.odds_ratio(side, 0.5) if side else math.exp(centre)
    return ExactOddsRatio(value, tables.total(0).p(), side is not None, total)


@dataclass(frozen=True)
class _Total:
    """The distribution of T, less the T seen, when the log odds ratio is `centre`."""

    excess: Floats
    chances: Floats
    centre: float

    def p(self) -> float:
        seen = self.chances[self.excess == 0].sum()
        return min(1.0, float(self.chances[self.chances <= seen * (1 + 1e-7)].sum()))

    def odds_ratio(self, side: int, tail: float) -> float:
        """At which T is as high as that seen (side 1), or as low (side -1), with probability `tail`."""
        beyond, logs = side * self.excess >= 0, np.log(self.chances)
        if beyond.all():
            return 0.0 if side > 0 else math.inf
        return math.exp(self.centre + _root(lambda b: side * (softmax(logs + b * self.excess)[beyond].sum() - tail)))


class _Tables:
    """Every possible table of every stratum, end to end. Treated events are counted from the fewest possible."""

    def __init__(self, y: Floats, treated: NDArray[np.bool_], strata: Codes) -> None:
        codes = np.unique(strata, return_inverse=True)[1]
        ones, others, events = (np.bincount(codes, part).astype(np.intp) for part in (treated, ~treated, y))
        fewest = np.maximum(0, events - others)
        sizes = np.minimum(ones, events) - fewest + 1
        self.seen, self.most = int(y[treated].sum() - fewest.sum()), int((sizes - 1).sum())
        if not self.most:
            within = " in any one stratum" if len(sizes) > 1 else ""
            raise NotEstimable(f"the two arms and the two outcomes are not all found{within}")
        self._starts = np.cumsum(sizes) - sizes
        self._stratum = at = np.repeat(np.arange(len(sizes)), sizes)
        self._counts = np.arange(len(at)) - self._starts[at]
        a = self._counts + fewest[at]
        cells = (a, ones[at] - a, events[at] - a, others[at] - events[at] + a)
        self._logs = -np.sum([gammaln(cell + 1) for cell in cells], axis=0)

    def mean(self, log_odds_ratio: float) -> float:
        return float(self._chances(log_odds_ratio) @ self._counts)

    def total(self, log_odds_ratio: float) -> _Total:
        first, chances = 0, np.ones(1)
        for stratum in np.split(self._chances(log_odds_ratio), self._starts[1:]):
            if len(stratum) > 1:
                skipped, stratum = _trimmed(stratum)
                dropped, chances = _trimmed(np.convolve(chances, stratum))
                first += skipped + dropped
        return _Total(np.arange(len(chances), dtype=float) + first - self.seen, chances, log_odds_ratio)

    def _chances(self, log_odds_ratio: float) -> Floats:
        logs = self._logs + log_odds_ratio * self._counts
        weights = np.exp(logs - np.maximum.reduceat(logs, self._starts)[self._stratum])
        return np.asarray(weights / np.add.reduceat(weights, self._starts)[self._stratum])


def _trimmed(chances: Floats) -> tuple[int, Floats]:
    kept = np.flatnonzero(chances > _NEGLIGIBLE)
    return int(kept[0]), chances[kept[0] : kept[-1] + 1]


def _root(rising: Callable[[float], float]) -> float:
    from scipy.optimize import brentq

    return float(brentq(rising, -100, 100, xtol=1e-12, maxiter=500))
