"""Fixed-effect generalised linear models, fitted by statsmodels and then judged here.

statsmodels reports convergence on the boundary, and its iterations can leave the valid region although the maximum is
inside it. So where the link allows impossible means, `interior_maximum` first settles whether there is one to find.
"""

import warnings
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy.special import xlog1py, xlogy

from analyses.methods.fit import Fit, Floats, NotEstimable, Observations, inverse, sandwich
from analyses.methods.links import IDENTITY, LOG, Link

_EDGE = 1e-7
_STEPS = 100


@dataclass(frozen=True)
class Glm:
    family: Literal["binomial", "poisson"]
    link: Link
    robust: bool = False
    """Whether to report the sandwich variance even without clusters."""

    def __call__(self, data: Observations) -> Fit:
        coefficients = self._maximise(data)
        eta = data.design @ coefficients
        mean, slope = self.link.mean(eta), self.link.slope(eta)
        # The slope over the variance, which is 1 for a canonical link even where both have underflowed.
        ratio = np.ones_like(eta) if self._canonical else slope / self._variance(mean)
        covariance = inverse((data.design.T * (slope * ratio)) @ data.design)
        scores = data.design * ((data.y - mean) * ratio)[:, None]
        total = scores.sum(axis=0)
        if not total @ covariance @ total < 1e-6:
            raise NotEstimable("the fit did not converge")
        robust = self.robust or data.cluster is not None
        return Fit(
            coefficients, sandwich(covariance, scores, data.cluster) if robust else covariance, covariance, self.link
        )

    @property
    def _canonical(self) -> bool:
        return self.link.name == {"binomial": "logit", "poisson": "log"}[self.family]

    def _variance(self, mean: Floats) -> Floats:
        return mean * (1 - mean) if self.family == "binomial" else mean

    def _maximise(self, data: Observations) -> Floats:
        from statsmodels.genmod.generalized_linear_model import GLM

        start = None if self._canonical else interior_maximum(self, data)
        with warnings.catch_warnings(action="ignore"):
            try:
                fitted = GLM(data.y, data.design, family=self._family()).fit(start, maxiter=_STEPS, tol=1e-9)
            except (ValueError, np.linalg.LinAlgError):
                raise NotEstimable("the fit did not converge") from None
        return np.asarray(fitted.params)

    def _family(self) -> Any:
        from statsmodels.genmod import families

        link = getattr(families.links, self.link.name.capitalize())()
        return getattr(families, self.family.capitalize())(link)


def interior_maximum(model: Glm, data: Observations) -> Floats:
    """Newton's method with step-halving, for a log-binomial, identity-binomial or identity-Poisson model.

    Each log-likelihood is concave, and stays so when continued past the boundary. So if the continued one has no
    maximum at which every mean is possible, the true maximum is on the boundary.
    """
    y, design = data.y, data.design
    coefficients = np.zeros(design.shape[1])
    coefficients[0] = model.link.predictor(np.asarray(y.mean()))
    value, first, second = _terms(model, y, design @ coefficients)
    for _ in range(_STEPS):
        try:
            step = inverse((design.T * second) @ design) @ (gradient := design.T @ first)
        except NotEstimable:
            break
        if gradient @ step < 1e-11:
            mean = model.link.mean(design @ (coefficients + step))
            too_low = model.link is IDENTITY and mean.min() < _EDGE
            if too_low or (model.family == "binomial" and mean.max() > 1 - _EDGE):
                break
            return np.asarray(coefficients + step)
        for _ in range(40):
            trial = _terms(model, y, design @ (coefficients + step))
            if trial[0] >= value - 1e-9:
                break
            step = step / 2
        else:
            break
        coefficients += step
        value, first, second = trial
    raise NotEstimable("the fit is on the boundary, with a risk of 0 or 1")


def _terms(model: Glm, y: Floats, eta: Floats) -> tuple[float, Floats, Floats]:
    """The log-likelihood, NaN where it has no continuation; then each row's slope and downward curvature in `eta`."""
    with np.errstate(all="ignore"):
        if model.link is LOG:
            odds = np.where(y < 1, 1 / np.expm1(-eta), 0)
            value = y * eta + xlog1py(1 - y, -np.exp(eta))
            return float(value.sum()), y - (1 - y) * odds, (1 - y) * odds * (1 + odds)
        up = np.where(y > 0, 1 / eta, 0)
        if model.family == "poisson":
            return float((xlogy(y, eta) - eta).sum()), y * up - 1, y * up**2
        down = np.where(y < 1, 1 / (1 - eta), 0)
        return (
            float((xlogy(y, eta) + xlog1py(1 - y, -eta)).sum()),
            y * up - (1 - y) * down,
            y * up**2 + (1 - y) * down**2,
        )
