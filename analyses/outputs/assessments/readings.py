"""Each row's result as a number, with those beyond the limits of quantification marked."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analyses.extract.sample import Sample
from analyses.outputs.assessments.options import Assessments

BANDS = ("Low", "Normal", "High")
_NUMBER = r"^(<=?|>=?|[≤≥])?\s*([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?)$"
_BELOW_IN_WORDS = r"(?i)<\s*L?LOQ|BLQ|BLOQ|BLLOQ|BQL"


def readings(options: Assessments, sample: Sample, name: str) -> pd.DataFrame:
    """`value` (a category's place among its levels), `below`, `above`, `unread`, and the range's `low` and `high`."""
    lloq = _numbers(sample, options.lloq)
    below = above = unread = np.zeros(len(sample), dtype=bool)
    match sample.variable(name).type:
        case "number":
            value = sample.numbers(name)
        case "text":
            text = sample.column(name).astype(object).fillna("")
            parts = text.str.extract(_NUMBER)
            value = parts[1].to_numpy(dtype=float, na_value=np.nan)
            below, above = (parts[0].isin(signs).to_numpy() for signs in (("<", "<=", "≤"), (">", ">=", "≥")))
            worded = text.str.fullmatch(_BELOW_IN_WORDS).to_numpy(dtype=bool)
            value, below = np.where(worded, lloq, value), below | worded
            unread = (text != "").to_numpy() & np.isnan(value)
        case _:
            codes = sample.levels(name).codes
            value = np.where(codes < 0, np.nan, codes)
    under = ~below & ~above & (value < lloq)
    value = np.where(below, value / 2, np.where(under, lloq / 2, value))
    low, high = (_numbers(sample, limit) for limit in options.normal or (None, None))
    return pd.DataFrame(
        {"value": value, "below": below | under, "above": above, "unread": unread, "low": low, "high": high}
    )


def bands(rows: pd.DataFrame) -> NDArray[np.float64]:
    """0 below the normal range, 1 within it or on a limit, and 2 above. A range may lack one limit, but not both."""
    band = 1.0 - (rows["value"] < rows["low"]) + (rows["value"] > rows["high"])
    known = rows["value"].notna() & (rows["low"].notna() | rows["high"].notna())
    return np.asarray(band.where(known), dtype=np.float64)


def _numbers(sample: Sample, given: float | str | None) -> NDArray[np.float64]:
    if isinstance(given, str):
        return sample.numbers(given)
    return np.full(len(sample), np.nan if given is None else given)
