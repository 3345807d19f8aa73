import pytest
from statsmodels.stats.proportion import confint_proportions_2indep

from analyses.methods.risk_difference import ScoreDifference


@pytest.mark.parametrize("confidence", [0.95, 0.99])
@pytest.mark.parametrize(
    ("treated", "reference"),
    [((56, 70), (48, 80)), ((5, 56), (0, 29)), ((0, 10), (0, 20)), ((10, 10), (0, 20)), ((1, 1), (1, 1))],
)
def test_agrees_with_statsmodels_whatever_cells_are_empty(treated, reference, confidence):
    expected = confint_proportions_2indep(*treated, *reference, method="newcomb", alpha=1 - confidence)
    assert ScoreDifference(reference, treated).limits(confidence) == pytest.approx(expected, abs=1e-12)
