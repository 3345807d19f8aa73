"""Group sequential boundaries and conditional power.

At information fraction t, the score B = z √t is Brownian motion, with no drift if there is no effect. No maintained
Python library finds boundaries at unplanned information, so Armitage, McPherson and Rowe's recursion is written here.
"""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from analyses.methods.fit import Floats

Spending = Literal["obrien-fleming", "pocock"]

_POINTS_PER_SD = 12
_DEPTH = 7.0
_TOLERANCE = 1e-7


def log_spent(spending: Spending, alpha: float, information: float) -> float:
    """Lan and DeMets's one-sided spending functions. As a logarithm, since a very early look's alpha underflows."""
    fraction = min(information, 1)
    if spending == "pocock":
        return math.log(alpha * math.log1p((math.e - 1) * fraction))
    return math.log(2) + float(log_ndtr(ndtri(alpha / 2) / math.sqrt(fraction)))


def boundaries(spending: Spending, alpha: float, looks: Sequence[float]) -> list[float]:
    """The z at each look whose chance of being the first crossed, with no effect, is the alpha newly spent there.

    `looks` are rising information fractions, of which only the last may reach 1. The density of the scores that have
    not yet crossed is carried from look to look on a grid, by Simpson's rule.
    """
    steps = np.sqrt(np.diff(looks, prepend=0))
    spacing = float(steps.min()) / _POINTS_PER_SD
    scores, masses, before = np.zeros(1), np.ones(1), -math.inf
    found = []
    for look, step in zip(looks, steps, strict=True):
        spent = log_spent(spending, alpha, look)
        found.append(_boundary(scores, masses, step, math.sqrt(look), before, spent))
        scores, masses = _continuing(scores, masses, step, found[-1] * math.sqrt(look), math.sqrt(look), spacing)
        before = spent
    return found


def conditional_power(z: float, information: float, drift: float, alpha: float) -> float:
    """The chance of passing the fixed-sample critical value at the end. `drift` is the z expected of a whole trial."""
    remaining = 1 - information
    return float(ndtr((z * math.sqrt(information) + drift * remaining + ndtri(alpha)) / math.sqrt(remaining)))


def _boundary(scores: Floats, masses: Floats, step: float, spread: float, before: float, spent: float) -> float:
    """By bisection, between the z whose tail is all the alpha spent so far and the z whose tail is the new part."""
    new = spent + math.log1p(-math.exp(before - spent))
    low, high = -float(ndtri_exp(spent)), -float(ndtri_exp(new))
    if math.exp(new) < 1e-300:
        return high
    while high - low > _TOLERANCE:
        middle = (low + high) / 2
        crossing = masses @ ndtr((scores - middle * spread) / step)
        low, high = (middle, high) if crossing > math.exp(new) else (low, middle)
    return high


def _continuing(
    scores: Floats, masses: Floats, step: float, top: float, spread: float, spacing: float
) -> tuple[Floats, Floats]:
    """Grids run down from the boundary with one spacing, which makes a step from one to the next a convolution."""
    count = 2 * math.ceil((top + _DEPTH * spread) / spacing / 2) + 1
    moves = top - scores[0] - spacing * np.arange(1 - len(scores), count)
    density = np.convolve(np.exp(-((moves / step) ** 2) / 2), masses, mode="valid") / (step * math.sqrt(2 * math.pi))
    weights = np.where(np.arange(count) % 2, 4.0, 2.0)
    weights[[0, -1]] = 1
    return top - spacing * np.arange(count), density * weights * spacing / 3
