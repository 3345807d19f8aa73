"""Expected values are R's, for the same arithmetic data, with `control = glm.control(1e-14, 500)`."""

import numpy as np
import pytest

from analyses.methods.calibration import hosmer_lemeshow
from analyses.methods.fit import Fit, NotEstimable, Observations
from analyses.methods.glm import Glm
from analyses.methods.linear import linear
from analyses.methods.links import LOG, LOGIT
from analyses.methods.residuals import residuals

i = np.arange(1, 241)
ARM, AGE = i % 2, i * 7 % 41
DESIGN = np.column_stack([np.ones(240), ARM, AGE])
EVENT = Observations(((i * i * 13 + i * 5) % 17 < 3 + 2 * ARM + AGE / 8) * 1.0, DESIGN)
LOGISTIC = Glm("binomial", LOGIT)


def summary(found):
    """c(sum(resid(g, "pearson")^2), deviance(g), hatvalues(g)[7], rstandard(g)[7], cooks.distance(g)[7])"""
    sums = [(found.pearson**2).sum(), (found.deviance**2).sum()]
    return [*sums, found.leverage[6], found.standardised[6], found.cook[6]]


def test_linear():
    a, b = (i - 1) // 40, (i - 1) // 10
    c = np.sqrt((i - 1) % 10).astype(int) + 4 * b
    data = Observations(ARM + AGE / 20 + 2 * np.sin(a * 2) + np.sin(b * b) + np.cos(c * c) + np.sin(i * i), DESIGN)
    expected = [562.239011, 562.239011, 0.01262586, -1.2817764, 0.007002975]  # lm(y ~ arm + age)
    assert summary(residuals(data, linear(data), "continuous")) == pytest.approx(expected)


def test_logistic():
    expected = [240.397802, 310.059269, 0.01299203, -1.0367489, 0.003110399]  # glm(y ~ arm + age, binomial)
    assert summary(residuals(EVENT, LOGISTIC(EVENT), "binary")) == pytest.approx(expected)


def test_fraction():
    data = Observations(i * i % 11 / 10, DESIGN)
    expected = [79.1859224, 92.7438848, 0.01269097, 0.27815795, 0.00033578205]  # glm(y ~ arm + age, quasibinomial)
    assert summary(residuals(data, LOGISTIC(data), "fraction")) == pytest.approx(expected)


def test_negative_binomial_with_exposure():
    data = Observations(i * i % 7 * (i % 3 > 0) * 1.0, DESIGN, time=1.0 + i % 4)
    # glm(y ~ arm + age + offset(log(t)), MASS::negative.binomial(2))
    coefficients = np.array([-0.2565089398024, -0.4597048518963, -0.0019373207188])
    fit = Fit(coefficients, np.eye(3), np.eye(3), LOG, ancillary={"dispersion": 0.5})
    assert summary(residuals(data, fit, "count"))[:3] == pytest.approx([342.286947, 343.360555, 0.01530808])


def test_hosmer_lemeshow():
    test = hosmer_lemeshow(EVENT.y, residuals(EVENT, LOGISTIC(EVENT), "binary").fitted, 3)
    # sum((O - E)^2 / E) over cut(p, quantile(p, 0:10 / 10), include.lowest = TRUE)
    assert (test.statistic, test.df, test.p) == pytest.approx((3.04109643, 8, 0.93175209))


def test_hosmer_lemeshow_has_nothing_to_test_in_a_saturated_model():
    with pytest.raises(NotEstimable):
        hosmer_lemeshow(EVENT.y, 0.2 + i % 3 / 10, 3)
