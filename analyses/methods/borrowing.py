"""A proportion that borrows from earlier studies through a hierarchical model.

    events_i ~ Binomial(n_i, expit(theta_i)),  theta_i ~ N(mu, tau^2),  mu ~ N(mean, variance),
    tau^2 ~ InverseGamma(shape, scale)

The studies are independent given mu and tau, so the earlier ones reduce to a predictive prior for the new theta
(Schmidli et al. 2014, Biometrics 70:1023), which any count then updates:

    p(theta | history) ~ Int Int N(theta; mu, tau^2) p(mu) p(tau) Prod_i [Int Binomial_i(t) N(t; mu, tau^2) dt] dmu dtau

Each integral is a trapezoid sum. Libraries fit this model by simulation, whose noise could decide a close result.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import betainc, betaincinv, expit, gammainc, gammaln, log_expit, logit

from analyses.methods.fit import NotEstimable

Array = NDArray[np.float64]

_WIDEST = 1e8
"""A tau so large that a new study's proportion is 0 or 1 to within rounding; any larger counts as this."""
_NEGLIGIBLE = -600.0
"""A log density close to where floating point gives out."""


class Count(NamedTuple):
    events: int
    n: int

    def log_likelihood(self, theta: Array) -> Array:
        """With its maximum at zero."""
        values: Array = self.events * log_expit(theta) + (self.n - self.events) * log_expit(-theta)
        return values - float(values.max())

    def peak(self) -> tuple[float, float]:
        """Roughly where on the logit scale the likelihood changes fastest, and over what distance."""
        yes, no = self.events + 0.5, self.n - self.events + 0.5
        return float(np.log(yes / no)), float(np.sqrt(1 / yes + 1 / no))


class Hyperprior(NamedTuple):
    mean: float
    variance: float
    shape: float
    scale: float


@dataclass(frozen=True)
class Posterior:
    """The distribution function of a proportion, tabulated at logits `theta`."""

    theta: Array
    cumulative: Array
    mean: float
    variance: float

    def below(self, proportions: Array | float) -> Array:
        return np.asarray(np.interp(logit(proportions), self.theta, self.cumulative))

    def limits(self, confidence: float) -> tuple[float, float]:
        lower, upper = expit(np.interp([(1 - confidence) / 2, (1 + confidence) / 2], self.cumulative, self.theta))
        return float(lower), float(upper)

    @property
    def effective_size(self) -> float:
        """a + b of the beta distribution with this mean and variance."""
        return self.mean * (1 - self.mean) / self.variance - 1 if self.variance else float("nan")


@dataclass(frozen=True)
class Jeffreys:
    """The posterior that borrows nothing: Beta(events + 1/2, n - events + 1/2)."""

    count: Count

    @property
    def mean(self) -> float:
        return (self.count.events + 0.5) / (self.count.n + 1)

    def below(self, proportions: Array | float) -> Array:
        return np.asarray(betainc(*self._shapes, proportions))

    def limits(self, confidence: float) -> tuple[float, float]:
        lower, upper = betaincinv(*self._shapes, [(1 - confidence) / 2, (1 + confidence) / 2])
        return float(lower), float(upper)

    @property
    def _shapes(self) -> tuple[float, float]:
        return self.count.events + 0.5, self.count.n - self.count.events + 0.5


def posterior(count: Count, history: Sequence[Count], prior: Hyperprior) -> Posterior:
    """Summed over z = asinh(theta), since with no events the posterior of theta has a very long tail."""
    nodes, log_prior = _predictive(tuple(history), prior)
    centre, width = count.peak()
    z = np.union1d(nodes, np.arcsinh(centre + width * np.sinh(np.linspace(-4, 4, 2001))))
    theta, log_prior = np.sinh(z), np.interp(z, nodes, log_prior)
    log_density = log_prior + count.log_likelihood(theta)
    if log_density.max() < _NEGLIGIBLE:
        raise NotEstimable("the prior all but rules out these data")
    density = np.exp(log_density - log_density.max())
    density /= np.trapezoid(density, z)
    cumulative = np.concatenate([[0], np.cumsum(np.diff(z) * (density[1:] + density[:-1]) / 2)])
    mean = float(np.trapezoid(density * expit(theta), z))
    variance = float(np.trapezoid(density * (expit(theta) - mean) ** 2, z))
    return Posterior(theta, cumulative / cumulative[-1], mean, variance)


@lru_cache(maxsize=8)
def _predictive(history: tuple[Count, ...], prior: Hyperprior) -> tuple[Array, Array]:
    """Closely spaced z = asinh(theta), and the log density of z given the history, with its maximum at zero."""
    from scipy.interpolate import CubicSpline

    theta, weights = _grid([*(study.peak() for study in history), (prior.mean, min(prior.variance**0.5, 1))])
    likelihoods = np.exp([study.log_likelihood(theta) for study in history]).T
    log_mu = np.log(weights) - (theta - prior.mean) ** 2 / (2 * prior.variance)
    distances = -0.5 * np.subtract.outer(theta, theta) ** 2
    log_mass = np.full(len(theta), -np.inf)
    for variance, log_weight in _variances(prior, len(history)):
        # Row i is the distribution of theta given mu = theta[i]. Scaling it to sum to one keeps it right, as a point
        # mass, when tau is smaller than the grid's step.
        exponents = distances / variance
        kernel = np.exp(exponents, out=np.zeros_like(exponents), where=exponents > _NEGLIGIBLE - 50) * weights
        kernel /= kernel.sum(axis=1, keepdims=True)
        with np.errstate(divide="ignore"):
            joint = log_weight + log_mu + np.log(kernel @ likelihoods).sum(axis=1)
            if np.isfinite(top := joint.max()):
                log_mass = np.logaddexp(log_mass, top + np.log(np.exp(joint - top) @ kernel))
    if log_mass.max() < _NEGLIGIBLE:
        raise NotEstimable("the prior all but rules out the historical data")
    log_density = log_mass - np.log(weights / np.hypot(1, theta))
    log_density = np.maximum(log_density - log_density.max(), _NEGLIGIBLE - 50)
    z, steps = np.arcsinh(theta), np.arange(len(theta))
    nodes = np.interp(np.arange(0, steps[-1], 1 / 16), steps, z)
    return nodes, CubicSpline(z, log_density)(nodes)


def _grid(peaks: list[tuple[float, float]]) -> tuple[Array, Array]:
    """Logits and their weights: crowded round each peak (centre, width), and spreading geometrically far from all.

    They are at whole values of a smooth `position`, so the trapezoid rule converges exponentially.
    """
    centres, widths = np.array(peaks).T[:, :, None]
    crowding = 40 + 2 * len(peaks)

    def position(theta: Array) -> Array:
        near = np.arcsinh((theta - centres) / widths) - np.arcsinh((theta - centres) / 10)
        return np.asarray(4 * np.arcsinh(theta) + crowding * near.mean(axis=0))

    end = np.array([10 * _WIDEST])
    wanted = np.arange(position(-end)[0], position(end)[0])
    z, step = np.zeros(len(wanted)), float(np.arcsinh(end[0]))
    for _ in range(52):
        step /= 2
        z += np.where(position(np.sinh(z)) < wanted, step, -step)
    theta = np.sinh(z)
    near = 1 / np.hypot(widths, theta - centres) - 1 / np.hypot(10, theta - centres)
    return theta, 1 / (4 / np.hypot(1, theta) + crowding * near.mean(axis=0))


def _variances(prior: Hyperprior, studies: int) -> Iterator[tuple[float, float]]:
    """Values of tau^2, evenly spaced in their logarithm, each with the log of its prior probability."""
    shape, scale = prior.shape, prior.scale
    step = min(0.5, 0.7 / np.sqrt(shape + studies / 2))
    log_variances = np.arange(np.log(scale / (shape + 10 * np.sqrt(shape) + 40)), 2 * np.log(_WIDEST), step)
    ratios = scale * np.exp(-log_variances)
    log_weights = shape * np.log(ratios) - ratios - gammaln(shape) + np.log(step)
    if (beyond := gammainc(shape, ratios[-1] * np.exp(-step / 2))) > 0:
        log_weights[-1] = np.logaddexp(log_weights[-1], np.log(beyond))
    kept = log_weights > _NEGLIGIBLE
    return zip(np.exp(log_variances[kept]), log_weights[kept], strict=True)
