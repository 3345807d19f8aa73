import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

from analyses.methods.sequential import boundaries, conditional_power, log_spent


@pytest.mark.parametrize(
    ("spending", "published"),
    [
        # Reboussin, DeMets, Kim and Lan (2000), Controlled Clinical Trials 21:190: five equal looks, one-sided 2.5%.
        ("obrien-fleming", [4.877, 3.357, 2.680, 2.290, 2.031]),
        ("pocock", [2.438, 2.427, 2.410, 2.397, 2.386]),
    ],
)
def test_published_boundaries(spending, published):
    assert boundaries(spending, 0.025, [0.2, 0.4, 0.6, 0.8, 1]) == pytest.approx(published, abs=5e-4)


@pytest.mark.parametrize("spending", ["obrien-fleming", "pocock"])
@pytest.mark.parametrize("looks", [(0.3, 0.7), (0.5, 0.5005), (0.05, 0.06), (0.6, 1.3)])
def test_the_second_look_spends_its_share_by_direct_integration(spending, looks):
    first, second = boundaries(spending, 0.025, looks)
    rho = math.sqrt(looks[0] / looks[1])

    def crossing(z):
        return norm.pdf(z) * norm.sf((second - rho * z) / math.sqrt(1 - rho**2))

    spent = np.exp([log_spent(spending, 0.025, look) for look in looks])
    found = quad(crossing, -8, first, points=[first - 0.2], epsabs=0)[0]
    assert found == pytest.approx(spent[1] - spent[0], rel=1e-4, abs=0)


def test_very_early_looks_have_finite_boundaries_and_cost_nothing():
    first, second, last = boundaries("obrien-fleming", 0.025, [1e-4, 2e-4, 1])
    assert math.inf > first > second > 100
    assert last == pytest.approx(1.959964, abs=1e-6)


def test_conditional_power_agrees_with_simulated_trials():
    rest = np.random.default_rng(1).normal(2.8 * 0.6, math.sqrt(0.6), 400_000)
    simulated = np.mean(0.9 * math.sqrt(0.4) + rest > 1.959964)
    assert conditional_power(0.9, 0.4, 2.8, 0.025) == pytest.approx(simulated, abs=0.003)
