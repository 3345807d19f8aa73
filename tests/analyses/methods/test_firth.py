import numpy as np
import pytest

from analyses.methods.firth import firth
from analyses.methods.fit import Observations

i = np.arange(1, 241)
ARM, AGE = i % 2, i * 7 % 41
DESIGN = np.column_stack([np.ones(240), ARM, AGE])
Y = ((i * i * 13 + i * 5) % 17 < 3 + 2 * ARM + AGE / 8) * ARM * 1.0


def test_an_arm_with_no_events():
    fit = firth(Observations(Y, DESIGN))
    # In R, nlminb and then Newton steps on sum(dbinom(y, 1, p, log = TRUE)) + log(det(information)) / 2
    assert fit.coefficients == pytest.approx([-5.98173252, 5.44439643, 0.023521897], rel=1e-6)
    assert fit.covariance[1, 1] ** 0.5 == pytest.approx(1.42536760)


@pytest.mark.parametrize("cells", [(0, 1, 1, 0), (0, 9, 0, 4), (3, 0, 0, 500)])
def test_a_two_by_two_table_has_a_half_added_to_each_cell(cells):
    y, arm = np.repeat([1.0, 0, 1, 0], cells), np.repeat([1, 1, 0, 0], cells)
    fit = firth(Observations(y, np.column_stack([np.ones(len(y)), arm])))
    assert fit.coefficients[1] == pytest.approx(np.log(np.array(cells) + 0.5) @ [1, -1, -1, 1], abs=1e-6)


def test_clusters_of_identical_twins_double_the_variance():
    y = (i * i % 7 < 2) * 1.0
    fit = firth(Observations(np.tile(y, 2), np.tile(DESIGN, (2, 1)), np.tile(i - 1, 2)))
    assert fit.covariance[1, 1] / fit.model_covariance[1, 1] == pytest.approx(2, rel=0.02)
