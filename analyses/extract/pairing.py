"""Which row of a later extract stands for which of an earlier one, where a participant has several and no key."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Codes = NDArray[np.intp]

BLANK = -1
MOST_PAIRS = 250_000
"""Beyond this many candidates for one participant, rows are paired in order, so that time stays in proportion."""


def coded(old: pd.Series, new: pd.Series) -> tuple[Codes, Codes]:
    """Equal values get equal codes, and a missing one `BLANK`."""
    sides = [each.astype("str") if isinstance(each.dtype, pd.CategoricalDtype) else each for each in (old, new)]
    codes = pd.factorize(pd.concat(sides))[0]
    return codes[: len(old)], codes[len(old) :]


def paired(was: Codes, now: Codes) -> tuple[Codes, Codes]:
    """The positions of the pairs that differ, given a row of codes for each row, with its owner's first.

    Identical rows pair off. Each owner's others are then paired so that the fewest values change.
    """
    old, new = _without_twins(was, now)
    theirs = pd.Series(new).groupby(now[new, 0]).indices
    firsts, seconds = [old[:0]], [new[:0]]
    for owner, positions in pd.Series(old).groupby(was[old, 0]).indices.items():
        if owner in theirs:
            earlier, later = old[positions], new[theirs[owner]]
            first, second = _closest(was[earlier], now[later])
            firsts.append(earlier[first])
            seconds.append(later[second])
    return np.concatenate(firsts), np.concatenate(seconds)


def _without_twins(was: Codes, now: Codes) -> tuple[Codes, Codes]:
    both = pd.DataFrame(np.vstack([was, now]))
    kinds = both.groupby(list(both.columns), sort=False).ngroup().to_numpy().astype(np.intp)
    old, new = kinds[: len(was)], kinds[len(was) :]

    def surplus(own: Codes, other: Codes) -> Codes:
        seen = pd.Series(own).groupby(own).cumcount().to_numpy()
        return np.flatnonzero(seen >= np.bincount(other, minlength=len(kinds))[own])

    return surplus(old, new), surplus(new, old)


def _closest(was: Codes, now: Codes) -> tuple[Codes, Codes]:
    if not 1 < len(was) * len(now) <= MOST_PAIRS:
        order = np.arange(min(len(was), len(now)))
        return order, order
    from scipy.optimize import linear_sum_assignment

    cost = np.zeros((len(was), len(now)))
    for earlier, later in zip(was.T, now.T, strict=True):
        # Filling in blanks, however many, costs less than changing one value.
        cost += (earlier[:, None] != later) * np.where(earlier == BLANK, 1 / was.shape[1], 1)[:, None]
    first, second = linear_sum_assignment(cost)
    return first, second
