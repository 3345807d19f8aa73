"""Each row's residuals and influence, as R's `residuals`, `hatvalues`, `rstandard` and `cooks.distance` give them.

With working weights W, the leverage h is the diagonal of W^1/2 X (X' W X)^-1 X' W^1/2, and Cook's distance is
r^2 h / (p s^2 (1 - h)^2) for a Pearson residual r. In a mixed model the predicted random intercepts are held fixed.
statsmodels has these only for the models that it fitted itself.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import ndtri, xlogy

from analyses.methods.fit import Fit, Floats, Observations

Family = Literal["binary", "count", "continuous", "fraction"]

_EDGE = 1e-10


@dataclass(frozen=True)
class Residuals:
    fitted: Floats
    pearson: Floats
    deviance: Floats
    working: Floats
    weights: Floats
    leverage: Floats
    standardised: Floats
    """Of the deviance residuals. NaN, like Cook's distance, for a row that has a term to itself."""
    cook: Floats
    df: int


def residuals(data: Observations, fit: Fit, family: Family) -> Residuals:
    eta = data.design @ fit.coefficients + fit.offsets + (0 if data.time is None else np.log(data.time))
    mean, slope = fit.link.mean(eta), np.maximum(fit.link.slope(eta), _EDGE)
    if family != "continuous":
        # A Poisson model of a binary outcome can predict a risk above 1.
        mean = np.clip(mean, _EDGE, np.inf if family == "count" else 1 - _EDGE)
    variance, deviance = _variance_and_deviance(data.y, mean, family, fit.ancillary.get("dispersion", 0))
    raw, weights, (rows, terms) = data.y - mean, slope**2 / variance, data.design.shape
    pearson, signed = raw / np.sqrt(variance), np.sign(raw) * np.sqrt(np.maximum(deviance, 0))
    leverage = (np.linalg.qr(data.design * np.sqrt(weights)[:, None])[0] ** 2).sum(axis=1)
    scale = float(pearson @ pearson) / max(rows - terms, 1) if family == "fraction" else 1.0
    free = np.where(leverage < 1 - 1e-8, 1 - leverage, np.nan)
    spread = (fit.ancillary.get("residual_sd", 1.0) ** 2 * scale or np.nan) * free
    cook = pearson**2 * leverage / (terms * spread * free)
    return Residuals(
        mean, pearson, signed, raw / slope, weights, leverage, signed / np.sqrt(spread), cook, rows - terms
    )


def _variance_and_deviance(y: Floats, mean: Floats, family: Family, dispersion: float) -> tuple[Floats, Floats]:
    if family == "continuous":
        return np.ones(len(y)), (y - mean) ** 2
    if family != "count":
        return mean * (1 - mean), 2 * (xlogy(y, y / mean) + xlogy(1 - y, (1 - y) / (1 - mean)))
    gap = y - mean
    if dispersion:
        gap = (y + 1 / dispersion) * np.log1p(dispersion * gap / (1 + dispersion * mean))
    return mean * (1 + dispersion * mean), 2 * (xlogy(y, y / mean) - gap)


def normal_scores(count: int) -> Floats:
    """The expected order of a normal sample, as in R's `qqnorm`."""
    shift = 3 / 8 if count <= 10 else 1 / 2
    return np.asarray(ndtri((np.arange(1, count + 1) - shift) / (count + 1 - 2 * shift)))
