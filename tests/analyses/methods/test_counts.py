"""Expected values are from glmmTMB, where `f` is `~ x + offset(log(years))` and the dispersion is `1 / sigma(fit)`."""

import pytest
from pytest import approx

from analyses.methods.counts import negative_binomial, zero_inflated
from analyses.methods.fit import NotEstimable
from analyses.methods.glm import Glm
from analyses.methods.links import LOG
from tests.analyses.methods.simulated import clinic, common, inflated, observations, treatment, visits, years


def summary(fit):
    return (*treatment(fit), fit.log_likelihood, *fit.ancillary.values())


def test_negative_binomial():
    # glmmTMB(visits ~ f, family = nbinom2)
    expected = (-0.44916, 0.11536, -853.4292, 0.97787)
    assert summary(negative_binomial(observations(visits, time=years))) == approx(expected, abs=1e-4)


def test_mixed_negative_binomial():
    fit = negative_binomial(observations(visits, time=years, random=(clinic,)))
    # glmmTMB(visits ~ f + (1 | clinic), family = nbinom2), by the Laplace approximation
    expected = (-0.41292, 0.11434, 0.29812, 0.86897)
    assert (*treatment(fit), *fit.sds, fit.ancillary["dispersion"]) == approx(expected, rel=2e-3)


@pytest.mark.parametrize("cluster", [None, clinic])
def test_underdispersed_counts_give_the_poisson_fit(cluster):
    data = observations(common, cluster=cluster)
    assert summary(negative_binomial(data)) == approx((*summary(Glm("poisson", LOG)(data)), 0), abs=1e-5)


def test_zero_inflated():
    data = observations(inflated, time=years)
    # glmmTMB(inflated ~ f, ziformula = ~1, family = poisson), and then nbinom2
    assert summary(zero_inflated(data, False)) == approx((-0.43808, 0.05606, -1165.016, 0.32269), abs=1e-4)
    assert summary(zero_inflated(data, True)) == approx(
        (-0.45182, 0.06753, -1153.867, 0.11203, 0.30568), abs=1e-4, rel=1e-6
    )


def test_no_extra_zeros_is_a_valid_fit():
    data = observations(common)
    assert summary(zero_inflated(data, False)) == approx((*summary(Glm("poisson", LOG)(data)), 0), abs=1e-5)


def test_counts_must_be_whole():
    with pytest.raises(NotEstimable, match="whole numbers"):
        negative_binomial(observations(years))
