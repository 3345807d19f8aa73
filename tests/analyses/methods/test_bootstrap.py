from itertools import product

import numpy as np
import pytest

from analyses.methods.bootstrap import median_difference
from analyses.methods.fit import NotEstimable

TREATED, CONTROL = np.array([3.0, 8, 9, 14, 30]), np.array([1.0, 2, 6, 7])


def test_limits_are_those_of_every_possible_resample():
    one, other = (np.median(list(product(arm, repeat=len(arm))), axis=1) for arm in (TREATED, CONTROL))
    found = median_difference(TREATED, CONTROL, 100_000, 1)
    assert found.value == 5
    assert found.limits(0.9) == pytest.approx(np.quantile(np.subtract.outer(one, other), [0.05, 0.95]))


def test_only_the_seed_changes_the_draws():
    first = median_difference(TREATED, CONTROL, 50, 1).draws
    assert np.array_equal(first, median_difference(np.append(TREATED[::-1], np.nan), CONTROL, 50, 1).draws)
    assert not np.array_equal(first, median_difference(TREATED, CONTROL, 50, 2).draws)


@pytest.mark.parametrize("control", [[], [1.0], [2.0, 2.0]])
def test_nothing_to_resample(control):
    with pytest.raises(NotEstimable):
        median_difference(np.ones(3), np.array(control), 100, 1)
