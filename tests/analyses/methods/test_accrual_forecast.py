import numpy as np
import pytest

from analyses.methods.accrual_forecast import Pace, pace


def test_one_site_is_exact():
    found = pace(np.array([40.0]), np.array([200.0]))
    # qnbinom(c(0.025, 0.5, 0.975), 40, 200 / 300)
    assert [found.recruits(100, each) for each in (0.025, 0.5, 0.975)] == [10, 20, 32]
    # 200 * 60 / 40 * qf(c(0.025, 0.975), 120, 80)
    assert [found.wait(60, each) for each in (0.025, 0.975)] == pytest.approx([202.2384458, 452.3741717], rel=1e-6)


def test_sites_open_equally_long_are_as_one():
    found = pace(np.array([10.0, 50.0, 25.0, 15.0]), np.full(4, 200.0))
    assert (found.shape, found.rate) == pytest.approx((100, 200), rel=0.02)


def test_a_day_at_a_slow_pace_brings_no_one():
    assert Pace(10, 1000).recruits(1, 0.025) == Pace(10, 1000).recruits(1, 0.975) == 0


def covers(random, sites, per_month):
    """A year of a trial whose sites open in its first half, seen from their first recruits; then 400 more recruits."""
    rates = random.gamma(2, per_month / 30 / 2, sites)
    days = 365 * random.uniform(0.5, 1, sites) - random.exponential(1 / rates)
    begun = days > 0
    found = pace(random.poisson(rates[begun] * days[begun]).astype(float), days[begun])
    return found.wait(400, 0.025) <= random.gamma(400, 1 / rates.sum()) <= found.wait(400, 0.975)


def test_the_interval_is_calibrated():
    random = np.random.default_rng(1)
    coverage = np.mean([covers(random, sites=16, per_month=2) for _ in range(600)])
    assert coverage == pytest.approx(0.95, abs=3 * np.sqrt(0.95 * 0.05 / 600))
