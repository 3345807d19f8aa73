"""Tests of a two-by-two table, given as the events and the total in each of two groups.

scipy.stats has both, but takes longer to import than most plans take to run. The tests compare these with it.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import chdtrc, gammaln, softmax

Counts = Sequence[tuple[int, int]]


def chi_squared_p(counts: Counts) -> float | None:
    """Pearson's, with no continuity correction. None if a row or a column is empty."""
    (a, m), (b, n) = counts
    margins = math.prod(map(float, (m, n, a + b, m + n - a - b)))
    return float(chdtrc(1, (m + n) * float(a * n - b * m) ** 2 / margins)) if margins else None


def fisher_p(counts: Counts) -> float | None:
    """Two-sided, summing the tables that are no more likely than the one seen. None if a group is empty."""
    (a, m), (b, n) = counts
    if not m or not n:
        return None
    first = np.arange(max(0, a + b - n), min(m, a + b) + 1)
    chances = softmax(-gammaln(np.array([first, m - first, a + b - first, n - a - b + first]) + 1).sum(axis=0))
    # The allowance for rounding is R's.
    return min(1.0, float(chances[chances <= chances[a - first[0]] * (1 + 1e-7)].sum()))
