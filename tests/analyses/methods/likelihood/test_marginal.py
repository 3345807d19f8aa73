"""No package fits two nested levels by quadrature, so these compare with brute force."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import expit

from analyses.methods import counts, weibull
from analyses.methods.glm import Glm
from analyses.methods.likelihood import families, marginal
from analyses.methods.likelihood.marginal import Marginal
from analyses.methods.links import LOGIT
from tests.analyses.methods.simulated import alike, clinic, common, mother, observations, visits, years


def test_twins_within_clinics_against_a_grid():
    data = observations(alike, random=(clinic, mother))
    z = np.linspace(-6, 6, 49)
    weights = np.exp(-(z**2) / 2) / np.exp(-(z**2) / 2).sum()
    order = np.lexsort((mother, clinic))

    def by_grid(p):
        eta = (data.design @ p[:3])[:, None, None] + p[3] * z[:, None] + p[4] * z
        chances = expit(eta * (2 * alike - 1)[:, None, None])[order].reshape(12, 25, 2, len(z), len(z))
        return np.log((chances.prod(axis=2) @ weights).prod(axis=1) @ weights).sum()

    fit = Glm("binomial", LOGIT)(data)
    best = np.append(fit.coefficients, fit.sds)
    top = by_grid(best)
    assert fit.sds[1] > 2 and fit.log_likelihood == approx(top, abs=5e-3)
    # A tenth of a standard error along any parameter's profile must cost 0.005, on either side.
    for step in 0.1 * fit.covariance / np.sqrt(np.diag(fit.covariance))[:, None]:
        up, down = top - by_grid(best + step), top - by_grid(best - step)
        assert up + down == approx(0.01, rel=0.02) and abs(up - down) < 1e-3


@pytest.mark.parametrize("levels", [0, 1, 2])
@pytest.mark.parametrize(
    ("kind", "y"),
    [
        *((kind, common) for kind in (families.LogitBinomial, families.LogBinomial, families.IdentityBinomial)),
        *((kind, visits) for kind in (families.LogPoisson, families.IdentityPoisson)),
        (counts._NegativeBinomial, visits),
        (counts._InflatedNegativeBinomial, visits),
        (weibull._Weibull, common),
    ],
)
def test_derivatives_against_differences(kind, y, levels):
    rows = np.lexsort((mother, clinic))[:150]
    family = kind(1.0 * y[rows], years[rows])
    model = Marginal(family, observations(y).design[rows, :2], (clinic[rows], mother[rows])[:levels])
    model.points = [9] * levels
    at = np.array([family.intercept(), -0.05, *family.start, *[family.usual_sd() / 2] * levels])
    point, step = model(at), 1e-4 * np.arange(1, len(at) + 1) / len(at)
    up, down = model(at + step), model(at - step)
    assert point.scores.sum(axis=1) @ step == approx((up.value - down.value) / 2, rel=1e-3)
    assert point.information @ step == approx((down.scores - up.scores).sum(axis=1) / 2, rel=2e-3, abs=1e-6)


@pytest.mark.parametrize("random", [(), (clinic,), (clinic, mother)])
def test_blocks_change_nothing(monkeypatch, random):
    data = observations(visits, time=years, random=random, cluster=clinic)
    whole = counts.negative_binomial(data)
    monkeypatch.setattr(marginal, "_BLOCK_ROWS", 70)
    parts = counts.negative_binomial(data)
    assert parts.coefficients == approx(whole.coefficients, abs=1e-5)
    assert parts.covariance == approx(whole.covariance, abs=1e-5)
    assert parts.offsets == approx(whole.offsets, abs=1e-3)
