"""What the examples' simulators share."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray


def chance(random: np.random.Generator, probability: ArrayLike, size: int) -> NDArray[np.bool_]:
    return np.asarray(random.random(size) < np.asarray(probability))


def pick(random: np.random.Generator, weights: Mapping[str, float], size: int) -> NDArray[np.object_]:
    shares = np.array(list(weights.values()), dtype=float)
    return random.choice(np.array(list(weights), dtype=object), size, p=shares / shares.sum())


def days(count: ArrayLike) -> NDArray[np.timedelta64]:
    """Whole days, to add to dates. NaN gives no date."""
    return np.asarray(pd.to_timedelta(np.round(np.asarray(count, dtype=float)), unit="D"))


def yes_no(values: ArrayLike) -> NDArray[np.object_]:
    return np.where(values, "Yes", "No").astype(object)


def with_gaps(random: np.random.Generator, form: pd.DataFrame, shares: Mapping[str, float]) -> pd.DataFrame:
    """Leaves a share of each named column blank, completely at random."""
    return form.assign(**{name: form[name].mask(chance(random, share, len(form))) for name, share in shares.items()})


def blocked(random: np.random.Generator, arms: Sequence[str], strata: pd.Series) -> NDArray[np.object_]:
    """Allocates rows in order, by permuted blocks of twice the number of arms within each stratum."""
    allocated = np.empty(len(strata), dtype=object)
    block = np.array([*arms, *arms], dtype=object)
    for rows in strata.groupby(strata.to_numpy()).indices.values():
        blocks = random.permuted(np.tile(block, (len(rows) // len(block) + 1, 1)), axis=1)
        allocated[rows] = blocks.ravel()[: len(rows)]
    return allocated


def dated_by(form: pd.DataFrame, column: str, cutoff: pd.Timestamp) -> pd.DataFrame:
    """The rows that had been entered by the cut-off."""
    return form[form[column] <= cutoff].reset_index(drop=True)


def blank_after(form: pd.DataFrame, column: str, cutoff: pd.Timestamp, others: Sequence[str] = ()) -> pd.DataFrame:
    """Blanks a date that is after the cut-off, and the columns that are filled in with it."""
    later = form[column] > cutoff
    return form.assign(**{name: form[name].mask(later) for name in [column, *others]})
