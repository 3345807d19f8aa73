"""From a fitted model to an effect, with its Wald interval and p-value."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from analyses.methods.fit import Fit, Floats, NotEstimable
from analyses.methods.links import IDENTITY, Link

# On the log scale a true standard error is never near this, and one that is heading for infinity is far past it.
_SEPARATED = 50.0


@dataclass(frozen=True)
class Estimate:
    """`centre` and `error` are on the log scale if it is a ratio."""

    centre: float
    error: float
    ratio: bool
    df: float = math.inf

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
        return math.exp(value) if self.ratio else value


def effect(fit: Fit, treated: Floats, control: Floats, scale: Link) -> Estimate:
    """The difference, on `scale`, between the same rows of the design with one treatment and with the other.

    On the model's own scale it is a contrast of coefficients. On any other it is found by standardisation: predict each
    row under both, average, and take the variance by the delta method.
    """
    contrast = (treated - control).mean(axis=0)
    if fit.link is not IDENTITY and contrast @ fit.model_covariance @ contrast > _SEPARATED**2:
        raise NotEstimable("the treatment effect is separated, so has no finite estimate")
    if fit.link is scale:
        centre, gradient = float(contrast @ fit.coefficients), contrast
    else:
        (one, one_gradient), (other, other_gradient) = (_standardised(fit, rows, scale) for rows in (treated, control))
        centre, gradient = one - other, one_gradient - other_gradient
    variance = float(gradient @ fit.covariance @ gradient)
    if not (math.isfinite(centre) and variance > 1e-12 * float(gradient @ fit.model_covariance @ gradient) >= 0):
        raise NotEstimable("the estimate has no variance")
    return Estimate(centre, math.sqrt(variance), scale is not IDENTITY, fit.df)


def _standardised(fit: Fit, design: Floats, scale: Link) -> tuple[float, Floats]:
    eta = design @ fit.coefficients
    value = scale.predictor(np.asarray(fit.link.mean(eta).mean()))
    return float(value), fit.link.slope(eta) @ design / len(design) / scale.slope(value)
