"""Expected values are from R's survival 3.5, for the same arithmetic data. `f` is `Surv(time, y) ~ arm + age`."""

import numpy as np
import pytest
from pytest import approx

from analyses.methods.cox import cox
from analyses.methods.estimates import effect
from analyses.methods.fit import NotEstimable, Observations
from analyses.methods.links import LOG
from analyses.methods.proportional_hazards import Schoenfeld

i = np.arange(1, 121)
ARM, AGE, SITE = i % 2, 20 + i * 7 % 41, i % 7
Y = (i * i * 13 + i * 5) % 17 < 12
TIME = (i * i * 7 + i * 3) % 23 * (2 + ARM) * (1 + SITE % 4) // 8


def data(*columns, y=Y, time=TIME, **options):
    design = np.column_stack([np.ones(len(y)), *(columns or (ARM, AGE))])
    return Observations(np.asarray(y, float), design, time=np.asarray(time, float), **options)


def contrast(fit, *columns):
    treated = np.isin(np.arange(len(fit.coefficients)), columns or [1])[None] * 1.0
    found = effect(fit, treated, treated * 0, LOG)
    return found.centre, found.error


def test_ties_and_times_of_zero():
    fit = cox(data())  # coxph(f)
    assert fit.coefficients == approx([0, -0.50778153083, 0.00514747786])
    assert np.diag(fit.covariance) ** 0.5 == approx([0, 0.202462336406, 0.007987447091])
    assert fit.log_likelihood == approx(-401.1873689)


@pytest.mark.parametrize(
    ("observations", "expected"),
    [
        (data(y=np.ones(120)), (-0.470810447386, 0.190188566576)),  # coxph(Surv(time, y * 0 + 1) ~ arm + age)
        (data(time=TIME // 10), (-0.3982581896126, 0.20400905723)),  # coxph(Surv(time %/% 10, y) ~ arm + age)
        (data([0, 1, 0], y=[1, 1, 1], time=[1, 2, 3]), (0.3465735903, 1.435499973)),  # coxph(Surv(1:3) ~ c(0, 1, 0))
        (data(cluster=SITE), (-0.50778153083, 0.131667697847)),  # coxph(f, cluster = site)$var * 7 / 6
    ],
    ids=["no censoring", "heavy ties", "three rows", "clusters"],
)
def test_agrees_with_r(observations, expected):
    assert contrast(cox(observations)) == approx(expected)


@pytest.mark.parametrize(
    ("arm", "expected"),
    [(ARM, (-0.652674353983, 0.207573589410, 0.6506232713)), (SITE % 2, (-0.645092747, 0.47530432, 0.5425249644))],
    ids=["arms within sites", "whole sites to an arm"],
)
def test_gamma_frailty(arm, expected):
    fit = cox(data(arm, AGE, random=(SITE,)))  # coxph(update(f, ~ . + frailty(site, sparse = FALSE, eps = 1e-12)))
    assert (*contrast(fit), *fit.sds) == approx(expected, rel=1e-4)


def test_a_frailty_with_no_variance_is_the_plain_fit():
    fit = cox(data(random=(i % 5,)))  # frailty(i %% 5, eps = 1e-12) gives theta = 4e-9
    assert fit.sds == (0,)
    assert contrast(fit) == approx(contrast(cox(data())))


def test_the_sandwich_with_a_frailty_is_near_the_jackknife():
    random = np.random.default_rng(1)
    site, arm = np.arange(1200) // 20, np.arange(1200) // 20 % 2
    time = random.exponential(size=1200) / random.gamma(3, size=60)[site]

    def without(left):
        kept = site != left
        groups = site[kept] - (site[kept] > left)
        return cox(data(arm[kept], y=np.ones(1180), time=time[kept], random=(groups,))).coefficients[1]

    fit = cox(data(arm, y=np.ones(1200), time=time, random=(site,), cluster=site))
    assert contrast(fit)[1] == approx(np.std([without(left) for left in range(60)]) * 59**0.5, rel=0.05)


@pytest.mark.parametrize("flip", [False, True])
@pytest.mark.parametrize("random", [(), (SITE,)])
def test_a_level_with_no_events_is_as_good_as_left_out(flip, random):
    level = ~Y & (i % 3 == 0)
    rest = data(ARM[~level], AGE[~level], y=Y[~level], time=TIME[~level], random=tuple(g[~level] for g in random))
    assert contrast(cox(data(ARM, AGE, level ^ flip, random=random))) == approx(contrast(cox(rest)), rel=1e-4)


def test_a_level_that_is_never_at_risk_does_no_harm():
    level = ~Y & (i % 3 == 0)
    fit = cox(data(ARM, AGE, level, time=np.where(level, 0, TIME + 1)))
    assert contrast(fit) == approx((-0.509044185425, 0.202536353427))  # coxph(f, subset = !level)


def test_one_separated_subgroup_leaves_the_other_valid():
    part = SITE < 4
    y = Y & (part | (ARM == 0))
    fit = cox(data(ARM, part, ARM * part, y=y))
    rest = part | (ARM == 0)
    expected = contrast(cox(data((ARM * part)[rest], part[rest], y=y[rest], time=TIME[rest])))
    assert contrast(fit, 1, 3) == approx(expected, rel=1e-4)
    with pytest.raises(NotEstimable, match="separated"):
        contrast(fit)


@pytest.mark.parametrize(
    ("observations", "reason"),
    [
        (data(y=Y * 0), "no events"),
        (data(y=Y * ARM), "separated"),
        (data(time=TIME + 100 * ARM), "separated"),
        (data(random=(SITE // 2, SITE)), "weibull"),
    ],
)
def test_not_estimable(observations, reason):
    with pytest.raises(NotEstimable, match=reason):
        contrast(cox(observations))


def test_proportional_hazards():
    residuals = Schoenfeld(data(), cox(data()))  # z <- cox.zph(coxph(f))
    assert [residuals.p(terms) for terms in ([1], [2], [1, 2])] == approx([0.6784228348, 0.2030266978, 0.395931366])
    scaled = residuals.scaled(np.array([0, 1.0, 0]))  # tapply(z$y[, 1], z$time, mean)
    assert [scaled[residuals.times == t].mean() for t in range(3)] == approx([0.2554015564, 0.2791744992, -2.26510088])


def test_proportional_hazards_of_three_arms():
    three = data(i % 3 == 1, i % 3 == 2, AGE)  # cox.zph(coxph(Surv(time, y) ~ factor(i %% 3) + age))
    assert Schoenfeld(three, cox(three)).p([1, 2]) == approx(0.5727629605)


def test_proportional_hazards_needs_more_than_one_time():
    tied = data(time=np.ones(120))
    with pytest.raises(NotEstimable, match="too few"):
        Schoenfeld(tied, cox(tied)).p([1])
