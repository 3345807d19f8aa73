"""Each row's log-likelihood and its derivatives. `eta` has a column for each row, and a row for each quadrature node.

Where a link allows an impossible mean, the log-likelihood is continued past the boundary if it can be, which keeps it
concave. If it cannot, as for an event with a negative risk, the row has no likelihood, and a slope that points back.
"""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from scipy.special import gammaln, logit

from analyses.methods.fit import Floats

_EDGE = 1e-7
# Finite, so that a node with no weight adds nothing to a sum, where an infinity would make it NaN.
_IMPOSSIBLE, _STEEP = -1e6, 1e8


class Ancillary(NamedTuple):
    """The log-likelihood's derivatives in one ancillary parameter."""

    first: Floats
    with_eta: Floats
    with_earlier: tuple[Floats, ...]
    """The second derivatives with each ancillary parameter up to and including itself."""


@dataclass(frozen=True)
class Family:
    y: Floats
    time: Floats

    start: ClassVar[tuple[float, ...]] = ()
    """A first guess at each ancillary parameter."""
    squared: ClassVar[bool] = False
    """Whether only their squares matter, so that zero is an ordinary point and not a boundary."""
    binary: ClassVar[bool] = False
    bounded: ClassVar[bool] = False
    """Whether some linear predictors give impossible means."""
    edges: ClassVar[tuple[float, ...]] = ()
    """The outcomes that become ever more likely up to a boundary, and beyond it."""

    def value(self, eta: Floats, ancillary: Floats) -> Floats:
        """Less any terms in `constant`."""
        raise NotImplementedError

    def slopes(self, eta: Floats, ancillary: Floats) -> tuple[Floats, Floats]:
        """The first and second derivatives in `eta`."""
        raise NotImplementedError

    def ancillary_slopes(self, eta: Floats, ancillary: Floats) -> list[Ancillary]:
        return []

    def constant(self, ancillary: Floats) -> float:
        """The sum of the terms that do not depend on `eta`."""
        return 0.0

    def intercept(self) -> float:
        """A first guess."""
        return float(np.log(self.y.sum() / self.time.sum()))

    def usual_sd(self) -> float:
        """The size of a moderate random intercept."""
        return 0.5

    def on_boundary(self, eta: Floats) -> bool:
        return False


class LogitBinomial(Family):
    binary = True

    def value(self, eta: Floats, ancillary: Floats) -> Floats:
        return np.asarray(self.y * eta - np.maximum(eta, 0) - np.log(1 + np.exp(-np.abs(eta))))

    def slopes(self, eta: Floats, ancillary: Floats) -> tuple[Floats, Floats]:
        risk = 1 / (1 + np.exp(-eta))
        return self.y - risk, risk * (risk - 1)

    def intercept(self) -> float:
        return float(logit(self.y.mean()))


class LogBinomial(Family):
    binary = bounded = True
    edges = (1,)

    def value(self, eta: Floats, ancillary: Floats) -> Floats:
        return self.y * eta + (1 - self.y) * _log(-np.expm1(eta))

    def slopes(self, eta: Floats, ancillary: Floats) -> tuple[Floats, Floats]:
        risk = np.exp(np.minimum(eta, 0))
        first, second = _log_slopes(1 - risk)
        weight = (1 - self.y) * risk
        odds = weight * first
        return self.y - odds, weight * risk * second - odds * (risk < 1)

    def usual_sd(self) -> float:
        return 0.3 * float(1 - self.y.mean())

    def on_boundary(self, eta: Floats) -> bool:
        return bool(eta.max() > -_EDGE)


class IdentityBinomial(Family):
    binary = bounded = True
    edges = (0, 1)

    def value(self, eta: Floats, ancillary: Floats) -> Floats:
        return self.y * _log(eta) + (1 - self.y) * _log(1 - eta)

    def slopes(self, eta: Floats, ancillary: Floats) -> tuple[Floats, Floats]:
        up, down, spared = _log_slopes(eta), _log_slopes(1 - eta), 1 - self.y
        return self.y * up[0] - spared * down[0], self.y * up[1] + spared * down[1]

    def intercept(self) -> float:
        return float(self.y.mean())

    def usual_sd(self) -> float:
        return 0.2 * float(self.y.mean() * (1 - self.y.mean()))

    def on_boundary(self, eta: Floats) -> bool:
        return bool(eta.min() < _EDGE or eta.max() > 1 - _EDGE)


class LogPoisson(Family):
    def value(self, eta: Floats, ancillary: Floats) -> Floats:
        return self.y * eta - self.time * bounded_exp(eta)

    def slopes(self, eta: Floats, ancillary: Floats) -> tuple[Floats, Floats]:
        second = -self.time * bounded_exp(eta)
        return self.y + second, second

    def constant(self, ancillary: Floats) -> float:
        return float(self.y @ np.log(self.time) - gammaln(self.y + 1).sum())


class IdentityPoisson(LogPoisson):
    bounded = True
    edges = (0,)

    def value(self, eta: Floats, ancillary: Floats) -> Floats:
        return self.y * _log(eta) - self.time * eta

    def slopes(self, eta: Floats, ancillary: Floats) -> tuple[Floats, Floats]:
        first, second = _log_slopes(eta)
        return self.y * first - self.time, self.y * second

    def intercept(self) -> float:
        return float(self.y.sum() / self.time.sum())

    def usual_sd(self) -> float:
        return 0.2 * self.intercept()

    def on_boundary(self, eta: Floats) -> bool:
        return bool(eta.min() * self.time.mean() < _EDGE)


def bounded_exp(eta: Floats) -> Floats:
    """Its square stays finite at the furthest nodes."""
    return np.exp(np.minimum(eta, 200))


def _log(x: Floats) -> Floats:
    if x.min() > 0:
        return np.log(x)
    return np.where(x > 0, np.log(np.abs(x)), _IMPOSSIBLE)


def _log_slopes(x: Floats) -> tuple[Floats, Floats]:
    first = 1 / x
    second = -first * first
    if not x.min() > 0:
        impossible = ~(x > 0)
        first[impossible], second[impossible] = _STEEP, 0
    return first, second
