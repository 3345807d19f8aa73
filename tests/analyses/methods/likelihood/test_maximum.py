from functools import partial

import numpy as np
import pytest

from analyses.methods.counts import negative_binomial, zero_inflated
from analyses.methods.fit import NotEstimable, Observations
from analyses.methods.glm import Glm
from analyses.methods.links import IDENTITY, LOG, LOGIT
from analyses.methods.weibull import weibull
from tests.analyses.methods.simulated import clinic, ill, observations, treatment

MODELS = [
    *(Glm("binomial", link) for link in (LOGIT, LOG, IDENTITY)),
    *(Glm("poisson", link, robust=True) for link in (LOG, IDENTITY)),
    negative_binomial,
    partial(zero_inflated, negative_binomial=True),
    weibull,
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", MODELS)
def test_sparse_data_give_a_sane_estimate_or_a_reason(model):
    estimates = []
    for seed in range(12):
        random = np.random.default_rng(seed)
        rows = np.arange(random.choice([10, 20, 40]))
        y = 1.0 * (random.random(len(rows)) < random.choice([0.05, 0.3, 0.6]))
        design = np.column_stack([rows >= 0, rows % 2, random.normal(60, 10, len(rows))])
        time = np.ceil(random.exponential(5, len(rows))) if model is weibull else None
        try:
            estimates.append(treatment(model(Observations(y, design, None, (rows % 3, rows % 9)[: seed % 3], time))))
        except NotEstimable as reason:
            assert str(reason)
    assert estimates and all(abs(centre) < 7 and 0.01 < error < 7 for centre, error in estimates)


def test_one_cluster_to_an_arm_has_no_robust_variance():
    halves = clinic % 2
    data = Observations(1.0 * ill, np.column_stack([np.ones(600), halves]), random=(halves,))
    with pytest.raises(NotEstimable, match="no variance"):
        treatment(Glm("poisson", LOG, robust=True)(data))


def test_levels_with_the_same_groups_share_one_variance():
    once, twice = (Glm("binomial", LOGIT)(observations(ill, random=(clinic,) * n)) for n in (1, 2))
    assert twice.sds == pytest.approx((*once.sds, 0), abs=1e-3)
