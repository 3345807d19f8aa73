"""Weibull regression, with or without normal random intercepts, which no Python library offers.

The cumulative hazard is exp(eta) t^shape, so a row adds event (eta + log shape + (shape - 1) log t) - exp(eta) t^shape
to the log-likelihood.
"""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from analyses.methods.fit import Fit, Floats, NotEstimable, Observations
from analyses.methods.likelihood.families import Ancillary, Family, bounded_exp
from analyses.methods.likelihood.maximum import Maximum, maximise
from analyses.methods.links import LOG

_LARGEST_SHAPE = 500


def weibull(data: Observations) -> Fit:
    """The coefficients are log hazard ratios."""
    found = _maximum(data)
    return found.fit(LOG, shape=float(found.ancillary[0]))


def weibull_aft(data: Observations) -> Fit:
    """The same fit as an accelerated failure time model: each log time ratio is -coefficient / shape."""
    found = _maximum(data)
    shape, count = float(found.ancillary[0]), len(found.coefficients)
    coefficients, sds = -found.coefficients / shape, found.sds / shape
    diagonal = np.diag(np.repeat([-1.0, 1.0], [count, len(sds)]))
    jacobian = np.insert(diagonal, count, -np.append(coefficients, sds), axis=1) / shape
    found = replace(found, coefficients=coefficients, sds=sds, offsets=-found.offsets / shape)
    return found.fit(LOG, jacobian, shape=shape)


def _maximum(data: Observations) -> Maximum:
    """Fitted with the longest time as the unit, so that no power of a time overflows, and converted back."""
    assert data.time is not None
    unit = float(data.time.max())
    found = maximise(_Weibull, replace(data, time=data.time / unit))
    shape, count = found.ancillary[0], len(found.coefficients)
    if shape > _LARGEST_SHAPE:
        raise NotEstimable("the event times vary too little to estimate the shape")
    change = np.eye(len(found.covariance))
    change[0, count] = -math.log(unit)
    return replace(
        found,
        coefficients=change[:count, : count + 1] @ np.append(found.coefficients, shape),
        covariance=change @ found.covariance @ change.T,
        model_covariance=change @ found.model_covariance @ change.T,
        log_likelihood=found.log_likelihood - float(data.y.sum()) * math.log(unit),
    )


class _Weibull(Family):
    start = (1.0,)

    @cached_property
    def _log_time(self) -> Floats:
        return np.log(self.time)

    def value(self, eta: Floats, ancillary: Floats) -> Floats:
        return self.y * eta - self._hazard(eta, ancillary)

    def slopes(self, eta: Floats, ancillary: Floats) -> tuple[Floats, Floats]:
        hazard = self._hazard(eta, ancillary)
        return self.y - hazard, -hazard

    def ancillary_slopes(self, eta: Floats, ancillary: Floats) -> list[Ancillary]:
        shape = ancillary[0]
        with_eta = self._hazard(eta, ancillary) * -self._log_time
        first = self.y * (1 / shape + self._log_time) + with_eta
        return [Ancillary(first, with_eta, (with_eta * self._log_time - self.y / shape**2,))]

    def constant(self, ancillary: Floats) -> float:
        return float(self.y.sum() * np.log(ancillary[0]) + (ancillary[0] - 1) * (self.y @ self._log_time))

    def _hazard(self, eta: Floats, ancillary: Floats) -> Floats:
        return bounded_exp(eta + ancillary[0] * self._log_time)
