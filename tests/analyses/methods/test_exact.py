"""R finds its estimate and limits only to about four digits, so scipy's are the closer check of a single table."""

import math

import numpy as np
import pytest
from scipy.stats import binomtest
from scipy.stats.contingency import odds_ratio

from analyses.methods.exact import exact_odds_ratio
from analyses.methods.fit import NotEstimable


def table(*cells):
    treated = np.repeat([True, True, False, False], cells)
    return exact_odds_ratio(np.repeat([1.0, 0, 1, 0], cells), treated, np.zeros(sum(cells), dtype=int))


@pytest.mark.parametrize(
    ("cells", "p"), [((7, 5, 3, 12), 0.056750572082), ((6000, 4000, 4000, 6000), 5.3860957051e-177)]
)
def test_one_table(cells, p):
    found, expected = table(*cells), odds_ratio(np.reshape(cells, (2, 2)))
    assert [found.value, *found.limits(0.95)] == pytest.approx([expected.statistic, *expected.confidence_interval()])
    assert found.p == pytest.approx(p, rel=1e-6, abs=0)  # fisher.test


def test_no_events_in_an_arm_gives_the_median_unbiased_estimate():
    found, mirrored = table(0, 12, 5, 9), table(5, 9, 0, 12)
    # uniroot(function(r) prop.table(dhyper(0:5, 12, 14, 5) * r^(0:5))[1] - 0.5, ...); fisher.test
    assert (found.value, found.p) == pytest.approx((0.12940161867, 0.042474916388))
    assert found.limits(0.95) == pytest.approx((0, 1.087255), rel=1e-4)
    assert found.median_unbiased
    assert (mirrored.value, mirrored.limits(0.95)[1]) == pytest.approx((1 / found.value, math.inf))


def test_strata():
    i = np.arange(1, 241)
    y = (i * i * 13 + i * 5) % 17 < 3 + 2 * (i % 2) + i * 7 % 41 / 8
    found = exact_odds_ratio(y * 1.0, i % 2 == 1, (i - 1) // 40)
    # mantelhaen.test(table(arm, y, stratum), exact = TRUE)
    assert [found.value, *found.limits(0.95)] == pytest.approx([2.063933, 1.188840, 3.615316], rel=1e-4)
    assert found.p == pytest.approx(0.0087356626626)


def test_matched_pairs_are_a_binomial_test_of_those_that_differ():
    y = np.repeat([[1.0, 0], [0, 1], [1, 1]], [1100, 900, 500], axis=0).ravel()
    found = exact_odds_ratio(y, np.arange(5000) % 2 == 0, np.arange(5000) // 2)
    test = binomtest(1100, 2000)
    expected = [11 / 9, *(p / (1 - p) for p in test.proportion_ci()), test.pvalue]
    assert [found.value, *found.limits(0.95), found.p] == pytest.approx(expected)


@pytest.mark.parametrize("cells", [(0, 5, 0, 5), (5, 0, 5, 0), (2, 3, 0, 0), (0, 0, 0, 0)])
def test_a_table_with_an_empty_margin(cells):
    with pytest.raises(NotEstimable):
        table(*cells)
