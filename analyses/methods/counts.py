"""Overdispersed counts: the negative binomial, and zero-inflated models to compare with it.

statsmodels has no random intercepts for them, and its parameters reach a dispersion or an inflation of zero only at
infinity, although sparse counts often have their maximum there. Here each is a square, for which zero is ordinary.
"""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from analyses.methods.fit import Fit, Floats, NotEstimable, Observations
from analyses.methods.likelihood.families import Ancillary, LogPoisson, bounded_exp
from analyses.methods.likelihood.maximum import maximise
from analyses.methods.links import LOG

_LARGEST_COUNT = 1_000_000


def negative_binomial(data: Observations) -> Fit:
    """NB2: a count with mean m = exposure exp(eta) has variance m + dispersion m^2."""
    _require_counts(data.y)
    found = maximise(_NegativeBinomial, data)
    return found.fit(LOG, dispersion=float(found.ancillary[0] ** 2))


def zero_inflated(data: Observations, negative_binomial: bool) -> Fit:
    """A constant share, `inflation`, can have no events. The coefficients are the log rates of the rest."""
    _require_counts(data.y)
    if data.random:
        raise NotEstimable("a zero-inflated model cannot have random intercepts")
    found = maximise(_InflatedNegativeBinomial if negative_binomial else _InflatedPoisson, data)
    odds = float(found.ancillary[-1] ** 2)
    dispersion = {"dispersion": float(found.ancillary[0] ** 2)} if negative_binomial else {}
    return replace(found.fit(LOG), ancillary={**dispersion, "inflation": odds / (1 + odds)})


def _require_counts(y: Floats) -> None:
    if np.any((y != np.round(y)) | (y < 0) | (y > _LARGEST_COUNT)):
        raise NotEstimable(f"the counts must be whole numbers from 0 to {_LARGEST_COUNT:,}")


class _NegativeBinomial(LogPoisson):
    """With dispersion k, a row adds sum(log(1 + j k), j < y) + y log m - (y + 1/k) log(1 + k m) - log y!.

    The ancillary parameter is the root of k. The sum is used as it stands, since log-gammas lose it when k is small.
    """

    start: ClassVar[tuple[float, ...]] = (0.7,)
    squared = True

    def value(self, eta: Floats, ancillary: Floats) -> Floats:
        mean, k = self.time * bounded_exp(eta), ancillary[0] ** 2
        return np.asarray(self.y * eta - ((self.y + 1 / k) * np.log1p(k * mean) if k > 1e-100 else mean))

    def slopes(self, eta: Floats, ancillary: Floats) -> tuple[Floats, Floats]:
        mean, k = self.time * bounded_exp(eta), ancillary[0] ** 2
        shrink = 1 / (1 + k * mean)
        return (self.y - mean) * shrink, -mean * shrink * shrink * (1 + k * self.y)

    def ancillary_slopes(self, eta: Floats, ancillary: Floats) -> list[Ancillary]:
        root, k = ancillary[0], ancillary[0] ** 2
        mean = self.time * np.exp(np.minimum(eta, 50))
        shrunk, ratios = mean / (1 + k * mean), self._below() / (1 + k * self._below())
        slope, bend = _log_ratio_slopes(k * mean)
        first = self._sums(ratios) - self.y * shrunk - mean**2 * slope
        second = self.y * shrunk**2 - self._sums(ratios**2) - mean**3 * bend
        with_eta = (mean - self.y) * shrunk / (1 + k * mean)
        return [Ancillary(2 * root * first, 2 * root * with_eta, (2 * first + 4 * k * second,))]

    def constant(self, ancillary: Floats) -> float:
        return super().constant(ancillary) + float(self._sums(np.log1p(ancillary[0] ** 2 * self._below())).sum())

    def _below(self) -> Floats:
        return np.arange(self.y.max(), dtype=float)

    def _sums(self, terms: Floats) -> Floats:
        """For each row, of its first y terms."""
        return np.append(0, terms.cumsum())[self.y.astype(np.intp)]


def _log_ratio_slopes(x: Floats) -> tuple[Floats, Floats]:
    """The first two derivatives of log(1 + x) / x, by their series where the closed forms cancel."""
    slope = (1 / (1 + x) - np.log1p(x) / x) / x
    bend = -(1 / (1 + x) ** 2 + 2 * slope) / x
    small = x < 1e-3
    return (
        np.where(small, -1 / 2 + x * (2 / 3 - x * 3 / 4), slope),
        np.where(small, 2 / 3 - x * (3 / 2 - x * 12 / 5), bend),
    )


class _InflatedPoisson(LogPoisson):
    """The last ancillary parameter, b, is the root of the odds of inflation.

    A count of probability f has likelihood (b^2 [y = 0] + f) / (1 + b^2). `counted` is the chance, given y, that the
    row is not one of the extra zeros.
    """

    start: ClassVar[tuple[float, ...]] = (0.5,)
    squared = True

    def value(self, eta: Floats, ancillary: Floats) -> Floats:
        plain = super().value(eta, ancillary)
        return np.where(self.y == 0, np.logaddexp(plain, np.log(ancillary[-1] ** 2)), plain)

    def slopes(self, eta: Floats, ancillary: Floats) -> tuple[Floats, Floats]:
        first, second = super().slopes(eta, ancillary)
        counted = self._counted(eta, ancillary)
        return counted * first, counted * (second + (1 - counted) * first**2)

    def ancillary_slopes(self, eta: Floats, ancillary: Floats) -> list[Ancillary]:
        b, counted, by_eta = ancillary[-1], self._counted(eta, ancillary), super().slopes(eta, ancillary)[0]
        plain = super().ancillary_slopes(eta, ancillary)
        slopes = [
            Ancillary(
                counted * first,
                counted * (with_eta + (1 - counted) * first * by_eta),
                (counted * (second + (1 - counted) * first**2),),
            )
            for first, with_eta, (second,) in plain
        ]
        twice = np.where(self.y == 0, 2 * bounded_exp(-self.value(eta, ancillary)), 0)
        cross = -b * twice * counted
        own = twice - (b * twice) ** 2 - 2 * (1 - b * b) / (1 + b * b) ** 2
        with_earlier = (*(cross * each.first for each in plain), own)
        return [*slopes, Ancillary(b * twice - 2 * b / (1 + b * b), cross * by_eta, with_earlier)]

    def constant(self, ancillary: Floats) -> float:
        return super().constant(ancillary) - len(self.y) * float(np.log1p(ancillary[-1] ** 2))

    def _counted(self, eta: Floats, ancillary: Floats) -> Floats:
        return np.exp(super().value(eta, ancillary) - self.value(eta, ancillary))


class _InflatedNegativeBinomial(_InflatedPoisson, _NegativeBinomial):
    """Inherits in this order so that the inflation wraps the negative binomial."""

    start = (0.7, 0.5)
