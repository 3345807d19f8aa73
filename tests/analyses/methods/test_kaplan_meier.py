"""Expected values are from R's survival 3.5: `k <- survfit(Surv(time, y) ~ arm, conf.type = "log-log")`."""

from math import hypot, nan

import numpy as np
import pytest
from pytest import approx

from analyses.methods.fit import NotEstimable
from analyses.methods.kaplan_meier import KaplanMeier, log_rank, mean_difference


def curve(time, event):
    return KaplanMeier(np.asarray(time, float), np.asarray(event, float))


i = np.arange(1, 121)
Y = (i * i * 13 + i * 5) % 17 < 12
TIME = (i * i * 7 + i * 3) % 23 * (2 + i % 2) * (1 + i % 7 % 4) // 8
CONTROL, TREATED = (curve(TIME[i % 2 == arm], Y[i % 2 == arm]) for arm in (0, 1))


def test_survival_and_numbers_at_risk():
    times = np.array([0, 5, 12.5])  # summary(k, times = c(0, 5, 12.5))
    survival, lower, upper = CONTROL.at(times, 0.95)
    assert list(CONTROL.at_risk(times)) == [60, 25, 6]
    assert survival == approx([0.9333333333, 0.4255343838, 0.1240688485])
    assert lower == approx([0.83205152472, 0.29604526780, 0.05137408987])
    assert upper == approx([0.9744430285, 0.5489604886, 0.2305959510])


def test_quantiles():
    found = [TREATED.quantile(share, 0.95) for share in (0.25, 0.5, 0.75)]  # quantile(k)
    assert found == [(4, 1, 6), (7, 6, 9), (12, 9, 21)]


@pytest.mark.parametrize(("last", "event", "median"), [(4, [1, 1, 1, 1], 2.5), (8, [1, 1, 0, 0], 5)])
def test_a_median_on_a_flat_stretch_is_its_midpoint(last, event, median):
    assert curve([1, 2, 3, last], event).quantile(0.5, 0.95) == approx((median, 1, nan), nan_ok=True)  # quantile(k)


def test_restricted_means():
    mean, gap = CONTROL.restricted_mean(15), mean_difference(TREATED, CONTROL, 15)  # summary(k, rmean = 15)$table
    assert (mean.value, mean.error) == approx((5.837429818, 0.6211669109))
    assert (gap.value, gap.error) == approx((7.590386167 - 5.837429818, hypot(0.6211669109, 0.6539566444)))


def test_a_curve_is_carried_past_follow_up_only_from_zero():
    ended, censored = curve([1, 2, 3, 4], [1, 1, 1, 1]), curve([1, 2, 3, 4], [1, 1, 1, 0])
    mean = ended.restricted_mean(6)  # summary(survfit(Surv(1:4) ~ 1), rmean = 6)$table
    assert (mean.value, mean.error) == approx((2.5, 0.5590169944))
    assert ended.at(np.array([6.0]), 0.95)[0] == 0
    assert np.isnan(censored.at(np.array([6.0]), 0.95)).all()
    with pytest.raises(NotEstimable, match="that long"):
        censored.restricted_mean(6)


def test_log_rank():
    z = log_rank(TREATED, CONTROL).z  # survdiff(Surv(time, y) ~ arm)$chisq
    assert z == approx(-(6.315632103**0.5))


@pytest.mark.parametrize(("one", "other"), [(curve([], []), CONTROL), (curve([1], [0]), curve([2], [0]))])
def test_log_rank_needs_two_arms_and_an_event(one, other):
    with pytest.raises(NotEstimable):
        log_rank(one, other)


def test_no_events_and_no_rows():
    assert curve([3], [0]).at(np.array([2.0]), 0.95)[0] == 1
    assert np.isnan(curve([], []).at(np.array([2.0]), 0.95)).all()
    assert np.isnan(curve([3], [0]).quantile(0.5, 0.95)).all()
