"""The log-likelihood with no, one or two nested random intercepts integrated out.

The parameters are the coefficients, the ancillary parameters, and the standard deviations, outer first.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from analyses.methods.fit import Codes, Floats
from analyses.methods.likelihood.families import Family
from analyses.methods.likelihood.integrands import InnerGroups, Level, Rows, symmetric
from analyses.methods.likelihood.newton import Point
from analyses.methods.likelihood.quadrature import Groups

_BLOCK_ROWS = 4096


class Marginal:
    """The rows must be sorted by group, outer first.

    They are taken in blocks of whole outer groups that fit the processor's cache, which keeps time linear in the rows.
    """

    def __init__(self, family: Family, design: Floats, random: tuple[Codes, ...]) -> None:
        self.family, self.columns = family, design.T
        self.points = [5] * len(random)
        """The number of quadrature nodes at each level."""
        starts = Groups(random[0]).starts if random else np.arange(len(design))
        edges = [*starts[Groups(starts // _BLOCK_ROWS).starts], len(design)]
        self._blocks = [
            _Block(type(family)(family.y[rows], family.time[rows]), design[rows], [codes[rows] for codes in random])
            for rows in (slice(*ends) for ends in pairwise(edges))
        ]

    def split(self, parameters: Floats) -> list[Floats]:
        """The coefficients, the ancillary parameters and the standard deviations."""
        ancillary, sds = len(self.columns), len(self.columns) + len(self.family.start)
        return [parameters[:ancillary], parameters[ancillary:sds], parameters[sds:]]

    def __call__(self, parameters: Floats) -> Point:
        parts = self.split(parameters)
        values, later = zip(*(block.evaluate(self.points, *parts) for block in self._blocks), strict=True)

        def differentiate() -> tuple[Floats, Floats]:
            if len(later) == 1:
                only: tuple[Floats, Floats] = later[0]()
                return only
            scores, information = zip(*(each() for each in later), strict=True)
            return np.hstack(scores), np.sum(information, axis=0)

        return Point(parameters, sum(values), differentiate)

    def offsets(self, parameters: Floats) -> Floats:
        """Each row's random intercepts, summed, at their conditional modes."""
        return np.concatenate([block.offsets(*self.split(parameters)) for block in self._blocks])


class _Block:
    def __init__(self, family: Family, design: Floats, random: list[Codes]) -> None:
        self.family, self.columns = family, np.ascontiguousarray(design.T)
        self.levels: list[Level] = []
        members = np.arange(len(design))
        for codes in reversed(random):
            self.levels.insert(0, Level(Groups(codes[members])))
            members = members[self.levels[0].groups.starts]

    def evaluate(
        self, points: list[int], coefficients: Floats, ancillary: Floats, sds: Floats
    ) -> tuple[float, Callable[[], tuple[Floats, Floats]]]:
        """The log-likelihood, and a function that gives the scores and the information."""
        for level, count in zip(self.levels, points, strict=True):
            level.points = count
        eta, constant = coefficients @ self.columns, self.family.constant(ancillary)
        if not self.levels:
            value = self.family.value(eta, ancillary).sum()
            return constant + value, lambda: self._fixed_derivatives(eta, ancillary)
        rows = Rows(self.family, self.columns, self.levels[-1].groups, eta, ancillary)
        integrand = rows if len(sds) == 1 else InnerGroups(rows, self.levels[1], sds[1], self.levels[0].groups)
        posterior = self.levels[0].integrate(integrand, sds[0])
        value = posterior.log_likelihood.sum()
        return constant + value, lambda: integrand.derivatives(posterior, sds[0])

    def offsets(self, coefficients: Floats, ancillary: Floats, sds: Floats) -> Floats:
        if not self.levels:
            return np.zeros(self.columns.shape[1])
        inner = self.levels[-1]
        rows = Rows(self.family, self.columns, inner.groups, coefficients @ self.columns, ancillary)
        shift = np.zeros(inner.groups.count)
        if len(sds) == 2:
            outer = self.levels[0]
            mode = outer.integrate(InnerGroups(rows, inner, sds[1], outer.groups), sds[0]).mode
            shift = outer.groups.spread(sds[0] * mode)
        return inner.groups.spread(shift + sds[-1] * inner.integrate(rows.shifted(shift), sds[-1]).mode)

    def _fixed_derivatives(self, eta: Floats, ancillary: Floats) -> tuple[Floats, Floats]:
        first, second = self.family.slopes(eta, ancillary)
        scores, corner = self.columns * first, (self.columns * second) @ self.columns.T
        if not (extra := self.family.ancillary_slopes(eta, ancillary)):
            return scores, -corner
        lower = [np.append(self.columns @ each.with_eta, [x.sum() for x in each.with_earlier]) for each in extra]
        return np.vstack([scores, *(each.first for each in extra)]), -symmetric(corner, lower)
