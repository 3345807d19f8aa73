"""Expected values are R's, with lme4 and sandwich, for the same arithmetic data."""

import numpy as np
import pytest

from analyses.methods.fit import NotEstimable, Observations
from analyses.methods.linear import linear

i = np.arange(1, 241)
ARM, AGE = i % 2, i * 7 % 41
DESIGN = np.column_stack([np.ones(240), ARM, AGE])
A, B = (i - 1) // 40, (i - 1) // 10
C = np.sqrt((i - 1) % 10).astype(int) + 4 * B
Y = ARM + AGE / 20 + 2 * np.sin(A * 2) + np.sin(B * B) + np.cos(C * C) + np.sin(i * i)


def treatment(fit):
    return [fit.coefficients[1], fit.covariance[1, 1] ** 0.5]


def test_least_squares():
    fit = linear(Observations(Y, DESIGN))
    # lm(y ~ arm + age)
    assert [*treatment(fit), fit.ancillary["residual_sd"]] == pytest.approx([1.11693746, 0.19884811, 1.54023261])
    assert fit.df == 237


def test_cluster_robust():
    # vcovCL(lm(y ~ arm + age), b, type = "HC0")
    assert treatment(linear(Observations(Y, DESIGN, B))) == pytest.approx([1.11693746, 0.095105486])


@pytest.mark.parametrize(
    ("random", "effect", "sds", "seventh"),
    [
        ((A,), [1.11696497, 0.15269207], [1.07405749], 1.89898719),
        ((A, B), [1.11749780, 0.11194559], [0.98029156, 0.91429262], 1.22187252),
        ((A, B, C), [1.09265543, 0.09347415], [1.01306717, 0.88480175, 0.64678786], 0.63506439),
        ((i % 3,), [1.11693746, 0.19884811], [0], 1.75433475),
    ],
)
def test_nested_random_intercepts(random, effect, sds, seventh):
    fit = linear(Observations(Y, DESIGN, random=random))
    # lmer(y ~ arm + age + (1 | a) + ...), with VarCorr and fitted
    assert treatment(fit) == pytest.approx(effect, rel=1e-5)
    assert fit.sds == pytest.approx(sds, rel=1e-4)
    assert (DESIGN @ fit.coefficients + fit.offsets)[6] == pytest.approx(seventh, rel=1e-5)


def test_sandwich_of_a_mixed_model():
    # B (S'S) B G/(G-1), with B = solve(X' V^-1 X), S = rowsum(X * V^-1 r, a) and the whole V from lmer
    assert treatment(linear(Observations(Y, DESIGN, A, (A, B))))[1] == pytest.approx(0.08597954, rel=1e-5)


def test_the_outcomes_origin_and_unit_do_not_matter():
    fit = linear(Observations(1e6 + Y / 1000, DESIGN, random=(A, B)))
    assert fit.sds == pytest.approx([0.98029156e-3, 0.91429262e-3], rel=1e-4)


def test_groups_of_one_row_add_no_variance():
    assert linear(Observations(Y, DESIGN, random=(A, i - 1))).sds == pytest.approx([1.07405749, 0], rel=1e-4)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (Observations(np.full(240, 0.1), DESIGN), "same for everyone"),
        (Observations(AGE / 3 + ARM, DESIGN), "perfectly"),
        (Observations(Y[:3], DESIGN[:3]), "too few"),
        (Observations(Y, DESIGN, random=(ARM,)), "told apart"),
        (Observations(np.sin(B), DESIGN, random=(B,)), "within the groups"),
    ],
)
def test_not_estimable(data, reason):
    with pytest.raises(NotEstimable, match=reason):
        linear(data)
