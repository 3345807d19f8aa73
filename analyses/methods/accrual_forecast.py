"""Forecasts recruitment by the Poisson-gamma model (Anisimov and Fedorov, 2007). No Python library offers it.

A site recruits as a Poisson process whose rate comes from a gamma distribution of shape α and mean μ. Given k recruits
in time t, that rate is gamma with shape α + k and rate α/μ + t. Estimates of α and μ put in their place give intervals
that are too narrow, so both are integrated out on a grid, with a flat prior on log μ and a standard half-normal one on
the coefficient of variation, 1/√α. The sum of the sites' rates is taken to be the gamma distribution with the same mean
and variance, which is exact for one site. Future recruits are then negative binomial, and the wait for a given number
is a scaled beta prime.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaincinv, gammaln, nbdtrik


@dataclass(frozen=True)
class Pace:
    """The gamma distribution of the whole trial's rate of recruitment."""

    shape: float
    rate: float

    @property
    def mean(self) -> float:
        return self.shape / self.rate

    def recruits(self, time: float, probability: float) -> int:
        """A quantile of the number recruited in a further `time`."""
        return max(0, math.ceil(nbdtrik(probability, self.shape, self.rate / (self.rate + time)) - 1e-9))

    def wait(self, recruits: int, probability: float) -> float:
        """A quantile of the time until that many more are recruited."""
        return self.rate * (1 / float(betaincinv(self.shape, recruits, 1 - probability)) - 1)


def pace(counts: NDArray[np.float64], times: NDArray[np.float64]) -> Pace:
    """From each site's recruits and its time open, which must be positive. There must be at least one recruit."""
    total = counts.sum()
    if len(counts) == 1:
        return Pace(float(total), float(times[0]))
    variation = np.geomspace(0.01, 4, 40)[:, None, None]
    reach = 6 * np.sqrt(1 / total + variation**2 / len(counts))
    mean = total / times.sum() * np.exp(reach * np.linspace(-1, 1, 61)[None, :, None])
    shape = variation**-2
    rate = shape / mean
    likelihood = (
        gammaln(shape + counts) - gammaln(shape) + shape * np.log(rate) - (shape + counts) * np.log(rate + times)
    )
    # The prior, and the size of each cell of the grid.
    log_weight = likelihood.sum(axis=2) + (np.log(variation * reach) - variation**2 / 2)[:, :, 0]
    weight = np.exp(log_weight - log_weight.max())
    rates = (shape + counts) / (rate + times)
    sums, variances = rates.sum(axis=2), (rates / (rate + times)).sum(axis=2)
    expected = np.average(sums, weights=weight)
    variance = np.average(variances + (sums - expected) ** 2, weights=weight)
    return Pace(float(expected**2 / variance), float(expected / variance))
