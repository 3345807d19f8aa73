"""Tests of a two-by-two table, given as the events and the total in each of two groups."""

from collections.abc import Sequence

import numpy as np

Counts = Sequence[tuple[int, int]]


def chi_squared_p(counts: Counts) -> float | None:
    """Pearson's, with no continuity correction. None if a row or a column is empty."""
    from scipy.stats import chi2_contingency

    table = _table(counts)
    if not all(map(sum, [*table, *zip(*table, strict=True)])):
        return None
    return float(chi2_contingency(table, correction=False).pvalue)


def fisher_p(counts: Counts) -> float | None:
    """Two-sided, summing the tables that are no more likely than the one seen. None if a group is empty."""
    from scipy.stats import fisher_exact

    return float(fisher_exact(np.array(_table(counts))).pvalue) if all(total for _, total in counts) else None


def _table(counts: Counts) -> list[list[int]]:
    return [[events, total - events] for events, total in counts]
