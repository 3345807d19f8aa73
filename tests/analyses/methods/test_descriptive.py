import math

import numpy as np
import pytest

from analyses.methods.descriptive import describe

VALUES = np.array([2, 4, 4, 5, 7, 9, 12, 20, np.nan])


def test_describes_those_with_data():
    # x <- c(2, 4, 4, 5, 7, 9, 12, 20); c(mean(x), sd(x), quantile(x, c(.5, .25, .75), type = 2))
    assert tuple(describe(VALUES)) == pytest.approx((8, 1, 7.875, 5.841660723, 6, 4, 10.5, 2, 20))


def test_type_7_quartiles_interpolate():
    # quantile(x, c(.25, .5, .75), type = 7)
    found = describe(VALUES, "type-7")
    assert (found.q1, found.median, found.q3) == (4, 6, 9.75)


def test_type_2_quartiles_are_observed_values_unless_the_split_is_exact():
    # quantile(c(1, 2, 4, 8, 16, 32), c(.25, .5, .75), type = 2)
    found = describe(np.array([1.0, 2, 4, 8, 16, 32]))
    assert (found.q1, found.median, found.q3) == (2, 6, 16)


@pytest.mark.filterwarnings("error")
def test_too_few_values_give_nan_without_a_warning():
    one, none = describe(np.array([3.0])), describe(np.array([np.nan]))
    assert (one.mean, one.q1, math.isnan(one.sd)) == (3, 3, True)
    assert none[:2] == (0, 1)
    assert all(map(math.isnan, none[2:]))
