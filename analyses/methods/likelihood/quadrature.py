"""Adaptive Gauss-Hermite quadrature over one random intercept, for all of its groups at once.

A group's likelihood is the integral of exp(l(sd z)) phi(z) dz, where l is the log-likelihood of its members when their
linear predictors are all shifted. The nodes are centred on the integrand's mode and scaled by its curvature there (Liu
and Pierce, Biometrika 1994). Arrays have a column for each group, and a row for each node.
"""

from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np
from numpy.polynomial.hermite_e import hermegauss

from analyses.methods.fit import Codes, Floats


class Groups:
    """Runs of adjacent members with the same code."""

    def __init__(self, codes: Codes) -> None:
        self.starts = np.flatnonzero(np.diff(codes, prepend=-1))
        self.sizes = np.diff(self.starts, append=len(codes))
        self.count = len(self.starts)

    def total(self, by_member: Floats) -> Floats:
        return np.add.reduceat(by_member, self.starts, axis=-1)

    def spread(self, by_group: Floats) -> Floats:
        return np.repeat(by_group, self.sizes, axis=-1)


class Integrand(Protocol):
    """Each group's log-likelihood, which is concave, as a function of the shift."""

    def value(self, shift: Floats) -> Floats: ...
    def slopes(self, shift: Floats) -> tuple[Floats, Floats]: ...


@dataclass(frozen=True)
class Posterior:
    """Of each group's z, as weights on an odd number of nodes."""

    nodes: Floats
    weights: Floats
    log_likelihood: Floats

    @property
    def mode(self) -> Floats:
        return np.asarray(self.nodes[len(self.nodes) // 2])

    def mean(self, at_nodes: Floats) -> Floats:
        return np.asarray((at_nodes * self.weights).sum(axis=-2))


def integrate(integrand: Integrand, sd: float, points: int, guess: Floats) -> Posterior:
    mode, curvature = _mode(integrand, sd, guess)
    standard, log_weights = _rule(points if sd else 1)
    nodes = mode + standard / np.sqrt(curvature)
    terms = integrand.value(sd * nodes) - nodes**2 / 2 + log_weights
    largest = terms.max(axis=0)
    weights = np.exp(terms - largest)
    total = weights.sum(axis=0)
    return Posterior(nodes, weights / total, largest + np.log(total / np.sqrt(curvature)))


@cache
def _rule(points: int) -> tuple[Floats, Floats]:
    nodes, weights = hermegauss(points)
    return nodes[:, None], (np.log(weights / weights.sum()) + nodes**2 / 2)[:, None]


def _mode(integrand: Integrand, sd: float, z: Floats) -> tuple[Floats, Floats]:
    """Newton's method, bisecting whenever a step would pass a point already known to lie beyond the mode."""
    if not sd:
        return np.zeros_like(z), np.ones_like(z)
    low, high = z - 1e6, z + 1e6
    reach = min(3, 2 / abs(sd))
    for _ in range(40):
        first, second = integrand.slopes(sd * z)
        slope, curvature = sd * first - z, np.maximum(1 - sd * sd * second, 1)
        step = slope / curvature
        moving = slope * step > 1e-4
        if not moving.any():
            return z + step, curvature
        low, high = np.where(slope > 0, z, low), np.where(slope < 0, z, high)
        z = z + np.clip(step, -reach, reach)
        z = np.where(moving & ((z <= low) | (z >= high)), (low + high) / 2, z)
    return z, curvature
