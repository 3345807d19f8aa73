"""How many decimals a measurement deserves."""

import numpy as np
from numpy.typing import NDArray

from analyses.display.numbers import decimals_for

_MOST = 10


def judged_decimals(values: NDArray[np.float64]) -> int:
    """As many as the values were recorded to, but no more than show their size to three digits and spread to two."""
    known = values[np.isfinite(values)]
    if not known.any():
        return 0
    size, spread = float(np.median(np.abs(known[known != 0]))), float(known.std())
    varies = spread > size * 1e-9
    enough = min(_MOST, max(decimals_for(size, 3), decimals_for(spread, 2) if varies else 0))
    return next((decimals for decimals in range(enough) if fits(known, decimals)), enough)


def fits(values: NDArray[np.float64], decimals: int) -> bool:
    """Whether rounding loses nothing but the error of single precision, in which Stata often stores numbers."""
    return bool(np.allclose(values.round(decimals), values, rtol=2e-7, atol=0, equal_nan=True))
