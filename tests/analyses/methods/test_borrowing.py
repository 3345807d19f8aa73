import pytest

from analyses.methods.borrowing import Count, Hyperprior, Jeffreys, posterior
from analyses.methods.fit import NotEstimable

PRIOR = (-2.2, 2.25, 0.125, 0.005)
VAGUE = (0, 100, 0.001, 0.001)
EARLIER = [(55, 549)]


def fit(count, history=EARLIER, prior=PRIOR):
    return posterior(Count(*count), [Count(*study) for study in history], Hyperprior(*prior))


@pytest.mark.parametrize(
    ("count", "history", "prior", "expected"),
    [
        ((19, 240), EARLIER, PRIOR, (0.08629214, 0.05694666, 0.11688701)),
        ((200, 240), EARLIER, PRIOR, (0.8309396, 0.7810117, 0.8756322)),
        ((120, 240), EARLIER, (-2.2, 2.25, 50, 0.5), (0.3577663, 0.3030801, 0.4157941)),
        ((5, 20), [(10000, 100000)], (0, 1e6, 0.001, 0.001), (0.18114624, 0.08145493, 0.39379047)),
        ((6000, 50000), EARLIER, PRIOR, (0.1199397, 0.1171086, 0.1227996)),
    ],
    ids=["agreeing", "conflicting", "conflicting-but-tied", "vague-prior", "large-trial"],
)
def test_one_study_agrees_with_integrating_mu_by_hand(count, history, prior, expected):
    """In R, on fine even grids `t0` and `t1`, the density `d * dbinom(y, n, plogis(t1))`, where

    for (s2 in exp(seq(-12, 30, .2))) { V <- v + s2; w <- dnorm(t0, m, sqrt(V)) * dbinom(hy, hn, plogis(t0))
      d <- d + dgamma(1 / s2, a, b) / s2 *
        dnorm(outer(t1, m + v / V * (t0 - m), "-"), 0, sqrt(s2 * (2 * v + s2) / V)) %*% w }
    """
    found = fit(count, history, prior)
    assert (found.mean, *found.limits(0.95)) == pytest.approx(expected, abs=1e-5)


def test_four_unlike_studies_agree_with_an_even_grid():
    """In R, with `t <- seq(-10, 7, .02)` and each study's likelihood a column of `L`:

    for (s2 in exp(seq(-5, 6, .25))) { K <- dnorm(outer(t, t, "-"), 0, sqrt(s2))
      d <- d + dgamma(1 / s2, 2, .5) / s2 * (dnorm(t, -1, 2) * apply(K %*% L, 1, prod)) %*% K }
    """
    found = fit((12, 60), [(0, 25), (30, 200), (9, 90), (80, 300)], (-1, 4, 2, 0.5))
    assert (found.mean, *found.limits(0.95)) == pytest.approx((0.1872950, 0.1090807, 0.2838465), abs=1e-5)


@pytest.mark.parametrize(
    ("history", "prior", "mean", "below"),
    [
        (EARLIER, PRIOR, (0.0540508, 0.000115), (0.211036, 0.00153)),
        ([(0, 30)], VAGUE, (3.839e-05, 5.6e-07), (0.9989725, 2.17e-05)),
        ([(3, 30)], VAGUE, (0.0252105, 0.000565), (0.504981, 0.0113)),
    ],
)
def test_no_events_agree_with_importance_sampling(history, prior, mean, below):
    """Estimates and standard errors from R: 4e6 draws from the prior, weighted by `dbinom` for each study."""
    found = fit((0, 20), history, prior)
    assert found.mean == pytest.approx(mean[0], abs=3 * mean[1])
    assert found.below(0.01) == pytest.approx(below[0], abs=3 * below[1])


def test_all_events_mirror_no_events():
    none, every = fit((0, 20)), fit((20, 20), [(494, 549)], (2.2, *PRIOR[1:]))
    assert every.mean == pytest.approx(1 - none.mean, abs=1e-5)
    assert every.limits(0.95)[0] == pytest.approx(1 - none.limits(0.95)[1], abs=1e-5)


def test_no_variance_between_studies_pools_them():
    found = fit((19, 240), prior=(0, 1e6, 1e6, 1e-6))
    assert found.mean == pytest.approx(74 / 789, abs=1e-6)
    assert found.effective_size == pytest.approx(789, abs=0.1)


def test_a_prior_that_rules_out_the_data_is_not_estimable():
    with pytest.raises(NotEstimable, match="rules out"):
        fit((19, 240), prior=(20, 1e-8, 1e6, 1))


def test_jeffreys_limits():
    # qbeta(c(.025, .975), 19.5, 221.5)
    assert Jeffreys(Count(19, 240)).limits(0.95) == pytest.approx((0.04998672, 0.11840962))
