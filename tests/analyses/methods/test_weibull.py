"""Expected values are from R, where `f` is `Surv(days, died) ~ x`."""

import numpy as np
import pytest
from pytest import approx

from analyses.methods.fit import NotEstimable
from analyses.methods.weibull import weibull, weibull_aft
from tests.analyses.methods.simulated import clinic, days, died, mother, observations, treatment


def test_time_ratios():
    fit = weibull_aft(observations(died, time=days))
    # survreg(f)
    assert (*treatment(fit), fit.ancillary["shape"]) == approx((0.24393, 0.07678, 1.34403), abs=2e-5)
    assert (fit.coefficients[0], fit.covariance[0, 0] ** 0.5) == approx((5.84939, 0.05149), abs=2e-5)
    assert fit.log_likelihood == approx(-2677.256, abs=1e-3)


def test_cluster_robust():
    # sqrt(vcov(survreg(f, cluster = clinic)) * 12 / 11)
    assert treatment(weibull_aft(observations(died, time=days, cluster=clinic)))[1] == approx(0.11123, abs=2e-5)


def test_mixed():
    fit = weibull(observations(died, time=days, random=(clinic,)))
    # Each clinic's integral on a grid, maximised by nlminb, with numDeriv::hessian
    assert (*treatment(fit), *fit.sds, fit.ancillary["shape"]) == approx(
        (-0.30531, 0.10468, 0.28554, 1.36965), abs=2e-4
    )


def test_the_two_scales_are_one_fit_in_the_units_of_the_data():
    data = observations(died, time=days, random=(clinic, mother))
    hazards, times = weibull(data), weibull_aft(data)
    shape = hazards.ancillary["shape"]
    assert np.append(-times.coefficients, times.sds) * shape == approx(np.append(hazards.coefficients, hazards.sds))
    expected_deaths = np.exp(data.design @ hazards.coefficients + hazards.offsets) @ days**shape
    assert expected_deaths == approx(died.sum(), rel=0.1)


def test_identical_times_have_no_shape():
    with pytest.raises(NotEstimable):
        weibull(observations(died, time=np.full(600, 30.0)))
