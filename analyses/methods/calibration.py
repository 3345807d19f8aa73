"""Observed against predicted outcomes in groups of similar rows, and the Hosmer-Lemeshow test. statsmodels has the
statistic, but splits rows with the same prediction between groups, so that the answer depends on their order."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from analyses.methods.fit import Codes, Floats, NotEstimable


@dataclass(frozen=True)
class ChiSquared:
    statistic: float
    df: int

    @property
    def p(self) -> float:
        return float(chdtrc(self.df, self.statistic))


def quantile_groups(values: Floats, most: int = 10) -> Codes:
    """Cut at the quantiles, with ties kept together. If there are few values, each is a group."""
    rounded = np.round((values - values.min()) / (np.ptp(values) or 1), 10)
    if len(np.unique(rounded)) > most:
        rounded = np.searchsorted(np.quantile(rounded, np.arange(1, most) / most), rounded)
    return np.unique(rounded, return_inverse=True)[1]


def group_means(groups: Codes, values: Floats, weights: Floats | None = None) -> Floats:
    return np.bincount(groups, values if weights is None else values * weights) / np.bincount(groups, weights)


def hosmer_lemeshow(y: Floats, risks: Floats, terms: int) -> ChiSquared:
    """The sum over tenths of risk of (O - E)^2 / (E (1 - E/n)). Its degrees of freedom are the groups less two."""
    if risks.max() >= 1:
        raise NotEstimable("the model predicts a risk above 1")
    groups = quantile_groups(risks)
    sizes, observed, expected = (np.bincount(groups, values) for values in (None, y, risks))
    if len(sizes) < 3 or len(np.unique(risks.round(10))) <= terms:
        raise NotEstimable("the model predicts too few different risks")
    return ChiSquared(float(((observed - expected) ** 2 / (expected * (1 - expected / sizes))).sum()), len(sizes) - 2)
