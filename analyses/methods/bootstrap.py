"""The difference between two arms' medians, with percentile limits from resampling within each arm.

It is drawn here, not by scipy.stats, so that a seed gives the same limits however that library batches its draws.
"""

import math
from dataclasses import dataclass

import numpy as np

from analyses.methods.fit import Floats, NotEstimable

_VALUES_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Resampled:
    value: float
    draws: Floats
    p: float = math.nan

    def limits(self, confidence: float) -> tuple[float, float]:
        lower, upper = np.quantile(self.draws, [(1 - confidence) / 2, (1 + confidence) / 2])
        return float(lower), float(upper)


def median_difference(treated: Floats, control: Floats, draws: int, seed: int) -> Resampled:
    """Missing values are left out. The order of the rows makes no difference."""
    one, other = (np.sort(values[~np.isnan(values)]) for values in (treated, control))
    if min(len(one), len(other)) < 2:
        raise NotEstimable("an arm has fewer than two values to resample")
    if one[0] == one[-1] and other[0] == other[-1]:
        raise NotEstimable("the outcome does not vary within either arm")
    generator = np.random.default_rng(seed)
    differences = _medians(one, draws, generator) - _medians(other, draws, generator)
    return Resampled(float(np.median(one) - np.median(other)), differences)


def _medians(values: Floats, draws: int, generator: np.random.Generator) -> Floats:
    batch = max(1, _VALUES_AT_ONCE // len(values))
    sizes = [(min(batch, draws - done), len(values)) for done in range(0, draws, batch)]
    return np.concatenate([np.median(generator.choice(values, size), axis=1) for size in sizes])
