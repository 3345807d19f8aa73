"""From a fitted model to an effect, with its Wald interval and p-value."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy.special import chdtrc, fdtrc, stdtr, stdtrit

from analyses.methods.fit import Fit, Floats, NotEstimable, inverse
from analyses.methods.links import IDENTITY, Link

# On the log scale a true standard error is never near this, and one that is heading for infinity is far past it.
_SEPARATED = 50.0
_POINTS = 60


class Inference(Protocol):
    """An estimate by any method. A limit may be infinite, and a p-value NaN where the method gives none."""

    @property
    def value(self) -> float: ...
    @property
    def p(self) -> float: ...
    def limits(self, confidence: float) -> tuple[float, float]: ...


@dataclass(frozen=True)
class Estimate:
    """A Wald estimate. `centre` and `error` are on the log scale if it is a ratio."""

    centre: float
    error: float
    ratio: bool
    df: float = math.inf
    gradient: Floats = field(default_factory=lambda: np.zeros(0), compare=False, repr=False)
    """Of `centre`, in the fit's parameters."""

    @property
    def value(self) -> float:
        return self._natural(self.centre)

    @property
    def z(self) -> float:
        return self.centre / self.error

    @property
    def p(self) -> float:
        return float(2 * stdtr(self.df, -abs(self.z)))

    def limits(self, confidence: float) -> tuple[float, float]:
        reach = float(stdtrit(self.df, (1 + confidence) / 2)) * self.error
        return self._natural(self.centre - reach), self._natural(self.centre + reach)

    def _natural(self, value: float) -> float:
        return math.exp(min(value, 700)) if self.ratio else value


def effect(fit: Fit, treated: Floats, control: Floats, scale: Link) -> Estimate:
    """The difference, on `scale`, between the same rows of the design with one treatment and with the other.

    On the model's own scale it is a contrast of coefficients. On any other it is found by standardisation: predict each
    row under both, average, and take the variance by the delta method.
    """
    contrast = np.append((treated - control).mean(axis=0), np.zeros(len(fit.sds)))
    if fit.link is not IDENTITY and contrast @ fit.model_covariance @ contrast > _SEPARATED**2:
        raise NotEstimable("the treatment effect is separated, so has no finite estimate")
    if fit.link is scale:
        return _wald(fit, float(contrast @ np.append(fit.coefficients, fit.sds)), contrast, scale is not IDENTITY)
    (one, one_gradient), (other, other_gradient) = (_standardised(fit, rows, scale) for rows in (treated, control))
    return _wald(fit, one - other, one_gradient - other_gradient, scale is not IDENTITY)


def standardised_mean(fit: Fit, rows: Floats, scale: Link) -> Estimate:
    """The mean prediction for these rows of the design. Its interval is symmetric on `scale`: identity or log."""
    return _wald(fit, *_standardised(fit, rows, scale), scale is not IDENTITY)


def difference(fit: Fit, one: Estimate, other: Estimate) -> Estimate:
    """Between two effects from one fit: a difference of differences, or a ratio of ratios."""
    return _wald(fit, one.centre - other.centre, one.gradient - other.gradient, one.ratio)


def homogeneity_p(fit: Fit, effects: Sequence[Estimate]) -> float:
    """The joint Wald test that effects from one fit are all equal: chi-squared, or F where the fit has finite `df`."""
    first, *others = effects
    gaps = np.array([each.centre - first.centre for each in others])
    gradients = np.array([each.gradient - first.gradient for each in others])
    covariance = gradients @ fit.covariance @ gradients.T
    sizes = np.sqrt(np.abs(np.diag(covariance)))
    # A sandwich over few clusters is singular in all but its rounding errors.
    if not sizes.all() or np.linalg.eigvalsh(covariance / np.outer(sizes, sizes))[0] < 1e-8:
        raise NotEstimable("there are too few clusters to test so many effects at once")
    statistic = gaps @ inverse(covariance) @ gaps
    return float(
        chdtrc(len(gaps), statistic) if math.isinf(fit.df) else fdtrc(len(gaps), fit.df, statistic / len(gaps))
    )


def _wald(fit: Fit, centre: float, gradient: Floats, ratio: bool) -> Estimate:
    variance = float(gradient @ fit.covariance @ gradient)
    if not (math.isfinite(centre) and variance > 1e-12 * float(gradient @ fit.model_covariance @ gradient) >= 0):
        raise NotEstimable("the estimate has no variance")
    return Estimate(centre, math.sqrt(variance), ratio, fit.df, gradient)


def _standardised(fit: Fit, design: Floats, scale: Link) -> tuple[float, Floats]:
    """Marginal over the random intercepts, whose sum is normal, by Gauss-Hermite quadrature."""
    spread = math.hypot(*fit.sds)
    nodes, weights = hermegauss(_POINTS if spread else 1)
    weights = weights / weights.sum()
    eta = (design @ fit.coefficients)[:, None] + spread * nodes
    slopes = fit.link.slope(eta) * weights / len(design)
    by_sds = (slopes @ nodes).sum() * np.array(fit.sds) / (spread or 1)
    value = scale.predictor(np.asarray((fit.link.mean(eta) @ weights).mean()))
    return float(value), np.append(slopes.sum(axis=1) @ design, by_sds) / scale.slope(value)
