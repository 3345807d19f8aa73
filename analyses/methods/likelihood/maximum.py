"""From observations to a valid maximum, or to the reason why there is none."""

import math
from dataclasses import dataclass

import numpy as np

from analyses.methods.fit import Codes, Fit, Floats, NotEstimable, Observations, inverse, sandwich
from analyses.methods.likelihood.families import Family
from analyses.methods.likelihood.marginal import Marginal
from analyses.methods.likelihood.newton import Mask, Point, climb
from analyses.methods.likelihood.quadrature import Groups
from analyses.methods.links import Link

_MOST_POINTS, _MOST_NESTED = 95, 1100
_LARGEST_SD = 30
"""In units of a family's usual one. Beyond it the outcome is in effect constant within groups."""


@dataclass(frozen=True)
class Maximum:
    coefficients: Floats
    ancillary: Floats
    sds: Floats
    covariance: Floats
    """Of the coefficients, the ancillary parameters and the `sds`, in that order."""
    model_covariance: Floats
    offsets: Floats
    log_likelihood: float

    def fit(self, link: Link, jacobian: Floats | None = None, **ancillary: float) -> Fit:
        """`jacobian` is of the coefficients and `sds`, in all the parameters, if the caller has transformed them."""
        if jacobian is None:
            dropped = len(self.coefficients) + np.arange(len(self.ancillary))
            jacobian = np.delete(np.eye(len(self.covariance)), dropped, axis=0)
        return Fit(
            self.coefficients,
            jacobian @ self.covariance @ jacobian.T,
            jacobian @ self.model_covariance @ jacobian.T,
            link,
            sds=tuple(self.sds.tolist()),
            offsets=self.offsets if len(self.sds) else 0.0,
            log_likelihood=self.log_likelihood,
            ancillary=ancillary,
        )


def maximise(kind: type[Family], data: Observations, robust: bool = False) -> Maximum:
    """With the observed information. A sandwich is by `data.cluster` or, if `robust`, by outer group or else by row."""
    require_events(kind, data.y)
    order = np.lexsort(data.random[::-1]) if data.random else np.arange(len(data.y))
    family = kind(data.y[order].astype(float), np.ones(len(order)) if data.time is None else data.time[order])
    design, random = data.design[order], tuple(codes[order] for codes in data.random)
    if _runs_to_boundary(family, design):
        raise _failure(family)
    model = Marginal(family, design, random)
    # Overflow at a wild trial step only gets the step rejected.
    with np.errstate(all="ignore"):
        point, free = _settle(model, _start(model, _fixed_start(Marginal(family, design, ())), random))
        offsets = model.offsets(point.parameters)
    coefficients, ancillary, sds = model.split(point.parameters)

    bread = np.zeros_like(point.information)
    bread[np.ix_(free, free)] = inverse(point.information[np.ix_(free, free)])
    covariance = bread
    if robust or data.cluster is not None:
        # One more step, so that where too few clusters leave no variance, no remnant of the climb passes for one.
        with np.errstate(all="ignore"):
            scores = model(point.parameters + bread @ point.scores.sum(axis=1)).scores
        covariance = sandwich(bread, scores.T, _clusters(data))
    signs = np.append(np.ones(len(bread) - len(sds)), np.sign(sds))
    flip = np.outer(signs, signs)
    offsets[order] = offsets.copy()
    return Maximum(coefficients, ancillary, np.abs(sds), covariance * flip, bread * flip, offsets, float(point.value))


def require_events(kind: type[Family], y: Floats) -> None:
    if not y.any():
        raise NotEstimable("there are no events")
    if kind.binary and y.min() == 1:
        raise NotEstimable("everyone had the event")


def _runs_to_boundary(family: Family, design: Floats) -> bool:
    """Whether a term applies only to rows with one outcome that pulls it there. A climb is slow to find that out."""
    return any(((design >= 0).all(axis=0) & ~design[family.y != edge].any(axis=0)).any() for edge in family.edges)


def _clusters(data: Observations) -> Codes | None:
    """The cluster of each unit that has a score: an outer group, or without them a row."""
    if not data.random:
        return data.cluster
    outer = data.random[0]
    clusters = np.zeros(outer.max() + 1, dtype=np.intp)
    clusters[outer] = outer if data.cluster is None else data.cluster
    return clusters


def _failure(family: Family) -> NotEstimable:
    # A bounded family is concave, even past the boundary, so a maximum inside it would have been found.
    return NotEstimable(
        "the fit is on the boundary, with a risk of 0 or 1" if family.bounded else "the fit did not converge"
    )


def _fixed_start(model: Marginal) -> Floats:
    """Near the maximum without random intercepts, which may be on the boundary although the one with them is not."""
    start = np.concatenate([[model.family.intercept()], np.zeros(len(model.columns) - 1), model.family.start])
    return climb(model, start, np.ones(len(start), dtype=bool), _reach(model, start), 30, 1e-4)[0].parameters


def _reach(model: Marginal, start: Floats) -> Floats:
    return np.repeat([np.inf, 0.5, model.family.usual_sd()], [len(part) for part in model.split(start)])


def _start(model: Marginal, fixed: Floats, random: tuple[Codes, ...]) -> Floats:
    """Each variance by one scoring step from zero, or held at zero if the groups cannot tell it from the rest."""
    family, usual = model.family, model.family.usual_sd()
    coefficients, ancillary, _ = model.split(fixed)
    first, second = family.slopes(coefficients @ model.columns, ancillary)
    sds, count = [], 0
    for groups in map(Groups, random):
        score, information = groups.total(first), -groups.total(second)
        variance = np.nan_to_num((score @ score - information.sum()) / (information @ information))
        confounded = groups.count == count or (family.binary and groups.count == len(first))
        sds.append(0 if confounded else np.clip(np.sqrt(max(variance, 0)), 0.3 * usual, 2 * usual))
        count = groups.count
    if family.squared and random:
        # Zero is a stationary point, which the fit could never leave.
        ancillary = np.maximum(np.abs(ancillary), 0.3)
    return np.concatenate([coefficients, ancillary, sds])


def _settle(model: Marginal, start: Floats) -> tuple[Point, Mask]:
    """A variance that ends within a hundredth of a standard error of zero is set to zero, and treated as known."""
    index = np.arange(len(start))
    squared = index >= len(model.columns) + (0 if model.family.squared else len(model.family.start))
    free = ~squared | (start != 0)
    while True:
        point = _converge(model, start, free)
        vanished = free & squared & (point.parameters**2 * np.abs(np.diag(point.information)) < 1e-4)
        if not vanished.any():
            return point, free
        free &= ~vanished
        start = np.where(free, point.parameters, 0)


def _converge(model: Marginal, start: Floats, free: Mask) -> Point:
    """Climbs in short stages, since a climb that is slow or stuck may only need more nodes."""
    family, mixed = model.family, model.split(start)[2].any()
    steps, noise = (8, _accuracy(model)) if mixed else (15, 1e-8)
    for _ in range(8):
        point, converged = climb(model, start, free, _reach(model, start), steps, noise)
        coefficients, _, sds = model.split(point.parameters)
        # Without random intercepts the climb is cheap, and may come back from beyond the boundary.
        judged = family.bounded and (converged or mixed)
        if judged and family.on_boundary(coefficients @ model.columns + model.offsets(point.parameters)):
            break
        if np.any(np.abs(sds) > _LARGEST_SD * family.usual_sd()):
            raise NotEstimable("the outcome hardly varies within groups, so their variance has no finite estimate")
        if not _refine(model, point):
            if converged:
                return point
            if np.array_equal(start, point.parameters):
                break
        start = point.parameters
    raise _failure(family)


def _accuracy(model: Marginal) -> float:
    """Of the integrated log-likelihood. In a large trial the same error per row moves the estimates no further."""
    return 5e-3 * max(1, len(model.family.y) / 10_000)


def _refine(model: Marginal, point: Point) -> bool:
    """Doubles the nodes of the first level, from the inside, at which it matters. Says whether there was one."""
    for level, points in reversed(list(enumerate(model.points))):
        if points < _MOST_POINTS and 2 * math.prod(model.points) < _MOST_NESTED:
            model.points[level] = 2 * points + 1
            if abs(model(point.parameters).value - point.value) > _accuracy(model):
                return True
            model.points[level] = points
    return False
