"""What each random intercept is integrated over, and the analytic derivatives of the integral.

An intercept is sd z with z standard normal, so given z a standard deviation is the coefficient of z, and zero is an
ordinary point. A group's score is the posterior mean of its score given z. Its information is the posterior mean of its
information given z, less the posterior variance of that score (Louis, JRSS B 1982). Nesting applies the rule twice.
"""

from dataclasses import dataclass, field
from functools import cache

import numpy as np

from analyses.methods.fit import Floats
from analyses.methods.likelihood.families import Family
from analyses.methods.likelihood.newton import Mask
from analyses.methods.likelihood.quadrature import Groups, Integrand, Posterior, integrate


@dataclass
class Level:
    groups: Groups
    """Of rows for the inner level, and of inner groups for the outer."""
    points: int = 1
    modes: Floats = field(init=False)
    """The last ones found, from which the next search starts."""

    def __post_init__(self) -> None:
        self.modes = np.zeros(self.groups.count)

    def integrate(self, integrand: Integrand, sd: float) -> Posterior:
        posterior = integrate(integrand, sd, self.points, self.modes)
        self.modes = np.where(np.abs(posterior.mode) < 10, posterior.mode, 0)
        return posterior


@dataclass(frozen=True)
class Rows:
    """The integrand of the inner, or only, intercept."""

    family: Family
    columns: Floats
    groups: Groups
    eta: Floats
    ancillary: Floats

    def shifted(self, shift: Floats) -> "Rows":
        return Rows(self.family, self.columns, self.groups, self._eta(shift), self.ancillary)

    def value(self, shift: Floats) -> Floats:
        return self.groups.total(self.family.value(self._eta(shift), self.ancillary))

    def slopes(self, shift: Floats) -> tuple[Floats, Floats]:
        first, second = self.family.slopes(self._eta(shift), self.ancillary)
        return self.groups.total(first), self.groups.total(second)

    def derivatives(
        self, posterior: Posterior, sd: float, outer_z: tuple[Floats, ...] = (), share: Floats | float = 1.0
    ) -> tuple[Floats, Floats]:
        """Each group's score, and the total information. `share` is the posterior weight of the outer intercept's z."""
        total, eta = self.groups.total, self._eta(sd * posterior.nodes)
        first, second = self.family.slopes(eta, self.ancillary)
        extra = self.family.ancillary_slopes(eta, self.ancillary)
        zs, weights = (*outer_z, posterior.nodes), posterior.weights * share
        by_row = self.groups.spread(weights)

        scores = [total(first * column) for column in self.columns]
        scores += [total(each.first) for each in extra] + [scores[0] * z for z in zs]

        second = second * by_row
        corner, lower = (self.columns * second.sum(axis=0)) @ self.columns.T, []
        for each in extra:
            with_columns = self.columns @ (each.with_eta * by_row).sum(axis=0)
            lower.append(np.append(with_columns, [(x * by_row).sum() for x in each.with_earlier]))
        with_shift = [total(each.with_eta) * weights for each in extra]
        for z in zs:
            with_shift.append(total(second) * z)
            with_columns = self.columns @ (second * self.groups.spread(z)).sum(axis=0)
            lower.append(np.append(with_columns, [(x * z).sum() for x in with_shift]))
        return _louis(np.array(scores), -symmetric(corner, lower), posterior, weights)

    def _eta(self, shift: Floats) -> Floats:
        return self.eta + self.groups.spread(shift)


@dataclass
class InnerGroups:
    """The integrand of the outer intercept. It takes one node at a time, so that memory does not grow with both."""

    rows: Rows
    inner: Level
    sd: float
    groups: Groups
    at_nodes: list[Posterior] = field(default_factory=list)
    """The inner posteriors behind the last `value`."""

    def value(self, shift: Floats) -> Floats:
        self.at_nodes = [self.inner.integrate(self._rows(each), self.sd) for each in shift]
        self.inner.modes = self.at_nodes[len(shift) // 2].mode
        return self.groups.total(np.array([each.log_likelihood for each in self.at_nodes]))

    def slopes(self, shift: Floats) -> tuple[Floats, Floats]:
        rows = self._rows(shift)
        posterior = self.inner.integrate(rows, self.sd)
        first, second = rows.slopes(self.sd * posterior.nodes)
        mean = posterior.mean(first)
        return self.groups.total(mean), self.groups.total(posterior.mean(second + (first - mean) ** 2))

    def derivatives(self, posterior: Posterior, sd: float) -> tuple[Floats, Floats]:
        spread = self.groups.spread
        parts = [
            self._rows(sd * z).derivatives(inner, self.sd, (spread(z),), spread(share))
            for z, share, inner in zip(posterior.nodes, posterior.weights, self.at_nodes, strict=True)
        ]
        scores = np.stack([self.groups.total(part[0]) for part in parts], axis=1)
        return _louis(scores, np.sum([part[1] for part in parts], axis=0), posterior, posterior.weights)

    def _rows(self, shift: Floats) -> Rows:
        return self.rows.shifted(self.groups.spread(shift))


def _louis(scores: Floats, information: Floats, posterior: Posterior, weights: Floats) -> tuple[Floats, Floats]:
    """`scores` are by parameter, node and group."""
    mean = posterior.mean(scores)
    deviations = ((scores - mean[:, None]) * np.sqrt(weights)).reshape(len(scores), -1)
    return mean, information - deviations @ deviations.T


def symmetric(corner: Floats, lower: list[Floats]) -> Floats:
    """From the lower triangle of its first rows, and later rows that each reach at least as far as the diagonal."""
    known, size = len(corner), len(corner) + len(lower)
    matrix = np.zeros((size, size))
    matrix[:known, :known] = corner
    for i, row in enumerate(lower, known):
        matrix[i, : i + 1] = row[: i + 1]
    return np.where(_lower_triangle(size), matrix, matrix.T)


@cache
def _lower_triangle(size: int) -> Mask:
    return np.tri(size, dtype=bool)
