"""Summary statistics of a number."""

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

Quartiles = Literal["type-2", "type-7"]
"""Hyndman and Fan's definitions: type 2 is the default in SAS and Stata, and type 7 in R and Excel."""


class Description(NamedTuple):
    """The fields are named as in `results.csv`. One that the values are too few to give is NaN."""

    n: int
    missing: int
    mean: float = math.nan
    sd: float = math.nan
    median: float = math.nan
    q1: float = math.nan
    q3: float = math.nan
    min: float = math.nan
    max: float = math.nan


def describe(values: NDArray[np.float64], quartiles: Quartiles = "type-2") -> Description:
    """NaN is missing. The standard deviation divides by n − 1."""
    known = values[~np.isnan(values)]
    missing = len(values) - len(known)
    if not len(known):
        return Description(0, missing)
    q1, median, q3 = np.quantile(
        known, [0.25, 0.5, 0.75], method="averaged_inverted_cdf" if quartiles == "type-2" else "linear"
    )
    sd = known.std(ddof=1) if len(known) > 1 else math.nan
    return Description(len(known), missing, *map(float, (known.mean(), sd, median, q1, q3, known.min(), known.max())))


def mean_limits(found: Description, confidence: float) -> tuple[float, float]:
    """The t interval."""
    reach = (
        float(stdtrit(found.n - 1, (1 + confidence) / 2)) * found.sd / math.sqrt(found.n) if found.n > 1 else math.nan
    )
    return found.mean - reach, found.mean + reach
