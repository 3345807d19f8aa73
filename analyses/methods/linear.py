"""Linear models: ordinary least squares, and nested random intercepts by restricted maximum likelihood (REML).

The rows have covariance s^2 V, where V = I + sum of g_k Z_k Z_k' and g_k is level k's variance over the residual's.
Given the g, generalised least squares gives the coefficients and s^2, which leaves

    log |V| + log |X' V^-1 X| + (n - p) log (r' V^-1 r)

to be minimised over g >= 0. Each level adds a matrix of rank one to each of its groups, so by Sherman and Morrison's
formula all three terms follow from sums within groups. Least squares is the case with no levels. statsmodels' MixedLM
is slow on nested levels, and often fails to converge when a variance is near zero.
"""

import math
from itertools import pairwise, product
from typing import Any

import numpy as np

from analyses.methods.fit import Codes, Fit, Floats, NotEstimable, Observations, inverse, sandwich
from analyses.methods.links import IDENTITY

# Of log(1 + g * rows per group). Beyond it the residual variance is lost in rounding.
_LARGEST = 20.0
_STARTS = (0.1, 1.0, 4.0)


def linear(data: Observations) -> Fit:
    start, residuals = _least_squares(data)
    # The residuals stand in for the outcome, so that a large mean costs no precision.
    sums = _GroupSums(np.column_stack([data.design, residuals]), data.random)
    ratios = _variance_ratios(sums) if data.random else np.zeros(0)
    products, _ = sums.weighted(ratios)
    bread = inverse(products[:-1, :-1])
    shift = bread @ products[:-1, -1]
    residuals = residuals - data.design @ shift
    conditional = _conditional_residuals(residuals, data.random, ratios)
    variance = float(residuals @ conditional) / sums.df
    covariance = bread * variance
    if data.cluster is not None:
        covariance = sandwich(bread, data.design * conditional[:, None], data.cluster)
    return Fit(
        start + shift,
        np.pad(covariance, (0, len(ratios))),
        np.pad(bread * variance, (0, len(ratios))),
        IDENTITY,
        df=math.inf if data.random else sums.df,
        sds=tuple(math.sqrt(ratio * variance) for ratio in ratios),
        offsets=residuals - conditional,
        ancillary={"residual_sd": math.sqrt(variance)},
    )


def _least_squares(data: Observations) -> tuple[Floats, Floats]:
    if len(data.y) <= data.design.shape[1]:
        raise NotEstimable("there are too few observations for the model's terms")
    if np.ptp(data.y) <= 1e-13 * np.abs(data.y).max():
        raise NotEstimable("the outcome is the same for everyone")
    centred = data.y - data.y.mean()
    coefficients = np.linalg.lstsq(data.design, centred)[0]
    residuals = centred - data.design @ coefficients
    if residuals @ residuals < 1e-18 * (centred @ centred):
        raise NotEstimable("the model fits the outcome perfectly, which leaves no variance to estimate")
    coefficients[0] += data.y.mean()
    return coefficients, residuals


class _GroupSums:
    """All that the likelihood needs of the columns W: the intercept first, and the outcome last."""

    def __init__(self, columns: Floats, random: tuple[Codes, ...]) -> None:
        self.rows = len(columns)
        self.df = self.rows - columns.shape[1] + 1
        self.products = columns.T @ columns
        self.totals = [_totals(columns, codes) for codes in random]
        self._parents = [outer[np.unique(inner, return_index=True)[1]] for outer, inner in pairwise(random)]

    def weighted(self, ratios: Floats) -> tuple[Floats, float]:
        """W' V^-1 W and log |V|, from the innermost level outwards."""
        products, determinant = self.products, 0.0
        totals = self.totals[-1] if self.totals else products
        for level in reversed(range(len(ratios))):
            growth = 1 + ratios[level] * totals[:, 0]
            shrunk = totals / growth[:, None]
            products = products - ratios[level] * (shrunk.T @ totals)
            determinant += float(np.log(growth).sum())
            if level:
                totals = _totals(shrunk, self._parents[level - 1])
        return products, determinant

    def criterion(self, ratios: Floats) -> float:
        products, determinant = self.weighted(ratios)
        try:
            pivots = np.log(np.diag(np.linalg.cholesky(products / self.products[-1, -1])))
        except np.linalg.LinAlgError:
            raise NotEstimable("no variation is left within the groups") from None
        return float(determinant + 2 * pivots[:-1].sum() + 2 * self.df * pivots[-1])


def _variance_ratios(sums: _GroupSums) -> Floats:
    """A level that groups the rows just as the next one in does adds nothing to it, so is given no variance."""
    from scipy.optimize import minimize

    _require_free_groups(sums)
    counts = np.array([len(totals) for totals in sums.totals])
    free = counts < np.append(counts[1:], sums.rows)

    def ratios(point: Floats) -> Floats:
        scaled = np.zeros(len(counts))
        scaled[free] = np.expm1(point)
        return np.asarray(scaled * counts / sums.rows)

    if not free.any():
        return np.zeros(len(counts))
    starts = np.array(list(product(_STARTS, repeat=free.sum())))
    criteria = [sums.criterion(ratios(point)) for point in starts]
    floor = min(criteria)
    start = starts[criteria.index(floor)]
    search: dict[str, Any] = {"method": "L-BFGS-B", "jac": "3-point", "options": {"ftol": 1e-12, "gtol": 1e-6}}
    bounds = [(0.0, _LARGEST)] * len(start)

    def above_floor(point: Floats) -> float:
        return sums.criterion(ratios(point)) - floor

    found = minimize(above_floor, start, bounds=bounds, **search)
    if found.x.max() > _LARGEST - 2:
        raise NotEstimable("no variation is left within the groups")
    if np.abs(np.where(found.x > 0, found.jac, np.minimum(found.jac, 0))).max() > 1e-3 * math.sqrt(sums.rows):
        raise NotEstimable("the fit did not converge")
    return ratios(found.x)


def _require_free_groups(sums: _GroupSums) -> None:
    """Where the fixed terms already give each group its own mean, the likelihood says nothing of their variance."""
    bread = inverse(sums.products[:-1, :-1])
    for totals in sums.totals:
        if ((totals[:, :-1] @ bread) * totals[:, :-1]).sum() > sums.rows * (1 - 1e-9):
            raise NotEstimable("the random intercepts cannot be told apart from the model's other terms")


def _conditional_residuals(residuals: Floats, random: tuple[Codes, ...], ratios: Floats) -> Floats:
    """V^-1 r, which is what is left of each residual once its predicted random intercepts are taken off."""
    ones = np.ones(len(residuals))
    for codes, ratio in zip(random[::-1], ratios[::-1], strict=True):
        ones = ones / (1 + ratio * np.bincount(codes, ones))[codes]
        residuals = residuals - ratio * ones * np.bincount(codes, residuals)[codes]
    return residuals


def _totals(columns: Floats, codes: Codes) -> Floats:
    return np.column_stack([np.bincount(codes, column) for column in columns.T])
