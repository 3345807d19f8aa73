"""Firth's logistic regression, whose estimates stay finite under separation. statsmodels has none.

It maximises the log-likelihood plus half the log-determinant of the information X' W X (Firth, Biometrika 1993). The
score is X' (y - p + h (1/2 - p)), where h is each row's leverage, and the covariance is the inverse of the information.
"""

import numpy as np
from scipy.special import expit

from analyses.methods.fit import Fit, Floats, NotEstimable, Observations, inverse, sandwich
from analyses.methods.links import LOGIT

_STEPS = 500
_LONGEST_STEP = 5.0


def firth(data: Observations) -> Fit:
    design = data.design
    coefficients = np.zeros(design.shape[1])
    for _ in range(_STEPS):
        eta = design @ coefficients
        risk, weights = expit(eta), LOGIT.slope(eta)
        covariance = inverse((design.T * weights) @ design)
        leverage = weights * ((design @ covariance) * design).sum(axis=1)
        residuals = data.y - risk + leverage * (0.5 - risk)
        score = design.T @ residuals
        if score @ covariance @ score < 1e-14:
            scores = design * residuals[:, None]
            reported = covariance if data.cluster is None else sandwich(covariance, scores, data.cluster)
            return Fit(coefficients, reported, covariance, LOGIT)
        # The penalty counts each row 1 + h times. Steps that ignore this overshoot for ever in a cell of one.
        step = inverse((design.T * (weights * (1 + leverage))) @ design) @ score
        coefficients = _climb(data, coefficients, step / max(1, np.abs(step).max() / _LONGEST_STEP))
    raise NotEstimable("the fit did not converge")


def _climb(data: Observations, coefficients: Floats, step: Floats) -> Floats:
    height = _penalised(data, coefficients)
    for _ in range(30):
        if _penalised(data, coefficients + step) >= height - 1e-12 * (1 + abs(height)):
            return coefficients + step
        step = step / 2
    raise NotEstimable("the fit did not converge")


def _penalised(data: Observations, coefficients: Floats) -> float:
    eta = data.design @ coefficients
    information = (data.design.T * LOGIT.slope(eta)) @ data.design
    return float((data.y * eta - np.logaddexp(0, eta)).sum() + np.linalg.slogdet(information)[1] / 2)
