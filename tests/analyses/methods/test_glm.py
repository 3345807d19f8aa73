"""Expected values are from R 4 with lme4 and glmmTMB. Each is the effect, its standard error, and any deviation."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from analyses.methods.fit import NotEstimable, Observations
from analyses.methods.glm import Glm
from analyses.methods.links import IDENTITY, LOG, LOGIT
from tests.analyses.methods.simulated import (
    alike,
    arm,
    clinic,
    common,
    ill,
    mother,
    observations,
    treatment,
    visits,
    years,
)

LOGISTIC = Glm("binomial", LOGIT)


def summary(fit):
    return (*treatment(fit), *fit.sds)


def test_mixed_logistic():
    fit = LOGISTIC(observations(ill, random=(clinic,)))
    # glmer(ill ~ x + (1 | clinic), family = binomial, nAGQ = 25)
    assert (*summary(fit), fit.log_likelihood) == approx((-0.5524, 0.22456, 0.3849, -270.5254), abs=2e-4)


def test_twins_who_are_much_alike():
    fit = LOGISTIC(observations(alike, random=(mother,)))
    # glmer(alike ~ x + (1 | mother), family = binomial, nAGQ = 50)
    assert summary(fit) == approx((-0.38556, 0.28003, 2.5591), rel=2e-4)


def test_log_binomial():
    fit = Glm("binomial", LOG)(observations(common, random=(clinic,)))
    # glmmTMB(common ~ x + (1 | clinic), family = binomial("log")), whose Laplace approximation is rougher
    assert treatment(fit) == approx((-0.14599, 0.11422), abs=1e-3)
    assert fit.sds == approx((0.11868,), rel=0.03)


def test_identity_binomial():
    fit = Glm("binomial", IDENTITY)(observations(common, random=(clinic,)))
    # glmer(common ~ x + (1 | clinic), family = binomial("identity"), nAGQ = 9)
    assert summary(fit) == approx((-0.05226, 0.03904, 0.05207), abs=3e-5)


def test_a_variance_of_zero_is_valid_and_known():
    fit = Glm("poisson", IDENTITY)(observations(common, random=(clinic,)))
    # glmmTMB(common ~ x + (1 | clinic), family = poisson("identity"))
    assert treatment(fit) == approx((-0.05789, 0.0485), abs=2e-5)
    assert fit.sds == (0,) and not fit.covariance[-1].any()


def test_poisson_with_exposure():
    fit = Glm("poisson", LOG)(observations(visits, time=years))
    # glm(visits ~ x + offset(log(years)), poisson)
    assert (*treatment(fit), fit.log_likelihood) == approx((-0.45427, 0.07947, -961.4459), abs=5e-5)


def test_an_identity_link_gives_a_difference_in_rates():
    data = Observations(1.0 * visits, np.column_stack([np.ones(600), arm]), time=years)
    rates = np.bincount(arm, visits) / np.bincount(arm, years)
    assert Glm("poisson", IDENTITY)(data).coefficients == approx([rates[0], rates[1] - rates[0]], rel=1e-5)


def test_mixed_poisson_and_its_sandwich():
    data = observations(visits, time=years, random=(clinic,))
    # glmer(visits ~ x + offset(log(years)) + (1 | clinic), family = poisson, nAGQ = 25)
    assert summary(Glm("poisson", LOG)(data)) == approx((-0.4273, 0.08028, 0.33009), abs=1e-4)
    # Each clinic's integral on a grid in R, then numDeriv::hessian and numDeriv::jacobian, times 12/11
    assert treatment(Glm("poisson", LOG, robust=True)(data))[1] == approx(0.10048, abs=5e-5)


def test_a_sandwich_by_clusters_of_groups_ignores_how_they_are_numbered():
    one, other = (LOGISTIC(observations(alike, random=(codes,), cluster=clinic)) for codes in (mother, 299 - mother))
    assert one.covariance == approx(other.covariance, rel=1e-4)
    assert treatment(one)[1] != approx(one.model_covariance[1, 1] ** 0.5, rel=0.01)


@pytest.mark.parametrize("link", [LOGIT, LOG])
@pytest.mark.parametrize("reference", [True, False])
def test_a_covariate_level_without_events_leaves_the_effect_of_the_rest(link, reference):
    rare, model = np.arange(600) < 40, Glm("binomial", link)
    whole = observations(ill & ~rare, rare != reference, random=(clinic,))
    rest = Observations(whole.y[~rare], whole.design[~rare, :3], random=(clinic[~rare],))
    assert summary(model(whole)) == approx(summary(model(rest)), abs=1e-3)


@pytest.mark.parametrize("link", [LOG, IDENTITY])
def test_tiny_sites_with_no_events_or_only_events_do_no_harm(link):
    sites = np.append(12 + np.arange(10), clinic[10:])
    assert 0 < common[:10].sum() < 10
    with_them, without = (Glm("binomial", link)(observations(common, random=(each,))) for each in (sites, clinic))
    assert treatment(with_them) == approx(treatment(without), rel=0.05)


@pytest.mark.parametrize(
    ("link", "y", "groups", "reason"),
    [
        (LOGIT, ill & (arm == 0), clinic, "separated"),
        (LOGIT, 0 * arm, clinic, "no events"),
        (LOGIT, mother % 2, mother, "hardly varies"),
        (LOG, common | (clinic < 3), clinic, "boundary"),
        (IDENTITY, common & (clinic > 3), clinic, "boundary"),
    ],
)
def test_not_estimable(link, y, groups, reason):
    with pytest.raises(NotEstimable, match=reason):
        treatment(Glm("binomial", link)(observations(y, random=(groups,))))


@pytest.mark.parametrize("random", [(), (clinic,)])
def test_a_level_with_one_outcome_is_on_the_boundary_only_if_the_link_has_one_there(random):
    def fit(link, outcome):
        level = np.arange(600) % 20 == 0
        data = observations(np.where(level, outcome, common), random=random)
        return Glm("binomial", link)(replace(data, design=np.column_stack([data.design, level])))

    for link, outcome in [(IDENTITY, 0), (IDENTITY, 1), (LOG, 1)]:
        with pytest.raises(NotEstimable, match="boundary"):
            fit(link, outcome)
    assert fit(LOG, 0).coefficients[-1] < -10


def test_mothers_of_one_baby_each_add_nothing():
    nested = LOGISTIC(observations(ill, random=(clinic, np.arange(600))))
    assert summary(nested) == approx((*summary(LOGISTIC(observations(ill, random=(clinic,)))), 0), abs=1e-3)


def test_predicted_intercepts_follow_the_rows():
    fit = LOGISTIC(data := observations(ill, random=(clinic,)))
    residuals = ill - LOGIT.mean(data.design @ fit.coefficients + fit.offsets)
    assert fit.offsets == approx(fit.sds[0] ** 2 * np.bincount(clinic, residuals)[clinic], abs=1e-4)
