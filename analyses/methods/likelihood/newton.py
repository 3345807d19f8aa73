"""Newton's method for a log-likelihood that need not be concave, and whose maximum may be at infinity."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analyses.methods.fit import Floats

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Point:
    parameters: Floats
    value: float
    differentiate: Callable[[], tuple[Floats, Floats]]
    """Put off until it is needed, which for a rejected step is never."""

    @cached_property
    def _derivatives(self) -> tuple[Floats, Floats]:
        return self.differentiate()

    @property
    def scores(self) -> Floats:
        """A row for each parameter, and a column for each independent unit."""
        return self._derivatives[0]

    @property
    def information(self) -> Floats:
        return self._derivatives[1]


def climb(
    function: Callable[[Floats], Point], start: Floats, free: Mask, reach: Floats, steps: int, noise: float
) -> tuple[Point, bool]:
    """The last point, and whether it is a maximum over the `free` parameters.

    No step moves a parameter by more than the larger of its `reach` and its own size. `noise` is the error in the
    function's values. The test of convergence is the squared distance left, in standard errors. That also vanishes as
    a separated coefficient heads for infinity, so the others settle at their limits.
    """
    point, before, square = function(start), math.inf, np.ix_(free, free)
    for _ in range(steps):
        if not (math.isfinite(point.value) and np.isfinite(point.information).all()):
            break
        step = np.zeros(len(start))
        step[free], left = _ascent(point.information[square], point.scores.sum(axis=1)[free])
        if left < max(noise * 2e-4, 1e-10) or 0.9 * before < left < noise:
            return point, True
        step /= max(1, (np.abs(step) / np.maximum(reach, np.abs(point.parameters))).max())
        trials = (function(point.parameters + step / 2**halvings) for halvings in range(30 if noise < 1e-3 else 6))
        better = next((trial for trial in trials if trial.value >= point.value - noise), None)
        if better is None:
            break
        point, before = better, left
    return point, False


def _ascent(information: Floats, gradient: Floats) -> tuple[Floats, float]:
    """Newton's step, with each eigenvalue made positive so that it leads uphill, and its squared length.

    A variance of zero has no slope even where it is a minimum. So wherever the surface curves up, the step is long.
    """
    scale = np.maximum(np.abs(information.diagonal()), 1e-30) ** -0.5
    values, vectors = np.linalg.eigh(information * (scale[:, None] * scale))
    curvature = np.maximum(np.abs(values), 1e-12)
    step = vectors.T @ (scale * gradient) / curvature
    if values[0] < -1e-4:
        step = np.where(values < -1e-4, np.copysign(np.maximum(np.abs(step), 0.5), step), step)
    return scale * (vectors @ step), float(curvature @ step**2)
