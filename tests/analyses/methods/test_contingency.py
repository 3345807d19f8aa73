import numpy as np
import pytest
from scipy.stats import chi2_contingency, fisher_exact

from analyses.methods.contingency import chi_squared_p, fisher_p


@pytest.mark.parametrize("largest", [4, 30, 5000])
def test_both_tests_agree_with_scipy(largest):
    for table in np.random.default_rng(largest).integers(1, largest, (60, 2, 2)).tolist():
        counts = [(events, events + others) for events, others in table]
        assert chi_squared_p(counts) == pytest.approx(chi2_contingency(table, correction=False).pvalue, rel=1e-8)
        assert fisher_p(counts) == pytest.approx(fisher_exact(table).pvalue, rel=1e-8)


def test_empty_margins():
    assert chi_squared_p([(0, 5), (0, 7)]) is None
    assert fisher_p([(0, 5), (0, 7)]) == 1
    assert fisher_p([(0, 0), (2, 7)]) is None
