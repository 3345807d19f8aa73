"""Cox's proportional hazards model, with Efron's ties and optionally a shared gamma frailty.

Group g's hazard is multiplied by exp(b[g]), which is gamma with mean 1 and variance theta. For a given theta, the
marginal likelihood has the same maximum as

    partial log-likelihood + sum(b - exp(b) + 1) / theta

(Therneau, Grambsch and Pankratz, 2003), and theta maximises the profile of the marginal likelihood. The covariance
inverts the whole penalised information, with theta taken as known.

statsmodels has no frailty, and its `PHReg` goes through the risk set of each event in turn, which is quadratic.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy.special import digamma

from analyses.methods.fit import Codes, Fit, Floats, NotEstimable, Observations, inverse, sandwich
from analyses.methods.links import LOG
from analyses.methods.risk_sets import PartialLikelihood, RiskSets

RIDGE = 1e-9
"""Too slight to move an estimate. A term that is separated, or never varies among those at risk, gets a finite
coefficient with a vast variance, and leaves the others valid."""
_STEPS = 100
_VARIANCES = (1e-6, 100.0)


def cox(data: Observations) -> Fit:
    assert data.time is not None
    if len(data.random) > 1:
        raise NotEstimable("a Cox model takes one shared frailty; for two nested levels, use the method weibull")
    if not data.y.any():
        raise NotEstimable("there are no events")
    sizes = np.abs(data.design[:, 1:]).max(axis=0)
    model = _Model(RiskSets(data.time, data.y), np.asfortranarray(data.design[:, 1:] / sizes))
    best = _maximise(_Point(model, np.zeros(len(sizes))))
    if data.random:
        best = _with_frailty(best, data.random[0])
    columns = np.array([best.solve(unit) for unit in np.eye(len(sizes), len(best.parameters))])
    plain = columns[:, : len(sizes)]
    reported = plain if data.cluster is None else _robust(best, columns, data.cluster)
    covariance, model_covariance = (
        np.pad((each + each.T) / 2 / np.outer(sizes, sizes), (1, len(data.random))) for each in (reported, plain)
    )
    return Fit(
        np.append(0.0, best.slopes / sizes),
        covariance,
        model_covariance,
        link=LOG,
        sds=(math.sqrt(best.model.variance),) * len(data.random),
        offsets=best.model.predictor(np.append(np.zeros(len(sizes)), best.frailties)),
        log_likelihood=math.nan if best.model.variance else best.partial.value,
    )


@dataclass(frozen=True)
class _Model:
    """Its parameters are the slopes and then, if there are groups, their log frailties."""

    sets: RiskSets
    design: Floats
    groups: Codes | None = None
    variance: float = 0.0

    def predictor(self, parameters: Floats) -> Floats:
        slopes, frailties = np.split(parameters, [self.design.shape[1]])
        return np.asarray(self.design @ slopes + (0 if self.groups is None else frailties[self.groups]))

    def gather(self, rows: Floats) -> Floats:
        """The transpose of `predictor`."""
        return np.append(rows @ self.design, [] if self.groups is None else np.bincount(self.groups, rows))


class _Point:
    """The penalised log-likelihood and its derivatives."""

    def __init__(self, model: _Model, parameters: Floats) -> None:
        self.model, self.parameters = model, parameters
        self.slopes, self.frailties = np.split(parameters, [model.design.shape[1]])
        self.partial = PartialLikelihood(model.sets, model.predictor(parameters))
        excess = np.expm1(self.frailties)
        penalty = RIDGE * self.slopes @ self.slopes / 2 + ((excess - self.frailties) / model.variance).sum()
        self.value = self.partial.value - penalty
        self.pull = np.append(RIDGE * self.slopes, excess / model.variance)
        self._stiffness = np.append(np.full(len(self.slopes), RIDGE), (excess + 1) / model.variance)

    @cached_property
    def _fixed_covariance(self) -> Floats:
        return inverse(self.partial.information(self.model.design) + RIDGE * np.eye(len(self.slopes)))

    def solve(self, vector: Floats) -> Floats:
        """Divides by the information. The frailties' part is dense but nearly diagonal: conjugate gradients need few
        passes over the rows, however many groups there are."""
        model, count = self.model, len(self.slopes)
        if model.groups is None:
            return self._fixed_covariance @ vector
        from scipy.sparse.linalg import LinearOperator, cg

        diagonal = np.bincount(model.groups, self.partial.expected) + self._stiffness[count:]

        def multiply(by: Floats) -> Floats:
            return np.asarray(model.gather(self.partial.curvature(model.predictor(by))) + self._stiffness * by)

        def roughly_divide(by: Floats) -> Floats:
            return np.append(self._fixed_covariance @ by[:count], by[count:] / diagonal)

        exact, rough = (LinearOperator((len(vector),) * 2, each, dtype=float) for each in (multiply, roughly_divide))
        solution, unfinished = cg(exact, vector, rtol=1e-7, maxiter=10 * _STEPS, M=rough)
        if unfinished:
            raise NotEstimable("the fit did not converge")
        return np.asarray(solution)


def _maximise(point: _Point) -> _Point:
    """Newton's method with step-halving. The function is concave."""
    for _ in range(_STEPS):
        gradient = point.model.gather(point.partial.martingale) - point.pull
        step = point.solve(gradient)
        gain = gradient @ step
        # A long step can land where the likelihood is flat to rounding error, and there is no way back from there.
        step /= max(1.0, np.abs(point.model.predictor(step)).max() / 10)
        for _ in range(30):
            trial = _Point(point.model, point.parameters + step)
            if trial.value >= point.value - 1e-12 * (1 + abs(point.value)):
                break
            step /= 2
        else:
            break
        point = trial
        if gain < 1e-8:
            return point
    raise NotEstimable("the fit did not converge")


def _with_frailty(fixed: _Point, groups: Codes) -> _Point:
    """Finds where the profile likelihood's slope in the variance is zero. Keeps `fixed` if it only falls."""
    from scipy.optimize import brentq

    sets, design = fixed.model.sets, fixed.model.design
    events = np.bincount(groups, sets.event)
    start = np.append(fixed.slopes, np.zeros(len(events)))

    def fitted(log_variance: float) -> _Point:
        nonlocal start
        point = _maximise(_Point(_Model(sets, design, groups, math.exp(log_variance)), start))
        start = point.parameters
        return point

    @cache
    def slope(log_variance: float) -> float:
        """The other parameters are at their maximum, so only the terms in which the variance appears count."""
        shape, b = math.exp(-log_variance), fitted(log_variance).frailties
        by_shape = b - np.expm1(b) - np.log1p(events / shape) + digamma(shape + events) - digamma(shape)
        return float(-shape * by_shape.sum())

    expected = np.bincount(groups, fixed.partial.expected)
    moment = ((events - expected) ** 2 - events).sum() / (expected**2).sum()
    if moment < _VARIANCES[0]:
        return fixed
    here = math.log(moment)
    stride = math.copysign(1.0, slope(here))
    while slope(here + stride) * stride > 0:
        here += stride
        if here < math.log(_VARIANCES[0]):
            return fixed
        if here > math.log(_VARIANCES[1]):
            raise NotEstimable("the frailty's variance has no finite estimate")
    return fitted(brentq(slope, here, here + stride, xtol=1e-4))


def _robust(best: _Point, columns: Floats, cluster: Codes) -> Floats:
    """Lin and Wei's sandwich, from the slopes' columns of the inverse information. A group's rows share its penalty."""
    model, count = best.model, len(best.slopes)
    influence = np.column_stack([best.partial.score_residuals(model.predictor(column)) for column in columns])
    if model.groups is not None:
        influence -= (columns[:, count:] * best.pull[count:] / np.bincount(model.groups)).T[model.groups]
    return sandwich(np.eye(count), influence, cluster)
