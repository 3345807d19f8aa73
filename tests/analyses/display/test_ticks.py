import numpy as np
import pytest

from analyses.display.ticks import covering, tick_label, within


@pytest.mark.parametrize(
    ("low", "high", "log", "expected"),
    [
        (-0.148, 0.02, False, [-0.15, -0.1, -0.05, 0, 0.05]),
        (0.86, 1.09, True, [0.85, 0.9, 0.95, 1, 1.05, 1.1]),
        (0.3, 1.7, True, [0.2, 0.5, 1, 2]),
        (0.04, 9, True, [0.03, 0.1, 0.3, 1, 3, 10]),
        (0.002, 700, True, [0.001, 0.01, 0.1, 1, 10, 100, 1000]),
    ],
)
def test_ticks_are_round(low, high, log, expected):
    assert covering(low, high, log, 7) == pytest.approx(expected)


@pytest.mark.parametrize("log", [False, True])
def test_any_range_is_covered_by_few_ticks(log):
    random = np.random.default_rng(1)
    for _ in range(300):
        ends = np.sort(random.normal(size=2) * 10 ** random.uniform(-4, 1.5))
        low, high = np.exp(ends) if log else ends
        ticks = covering(low, high, log, 5)
        assert ticks[0] <= low < high <= ticks[-1]
        assert len(ticks) <= 5


def test_a_single_value_is_given_room():
    assert covering(0, 0, False, 5) == [-1, -0.5, 0, 0.5, 1]


def test_a_settled_axis_keeps_its_ends():
    assert within(0.3, 12, True, 8) == [0.5, 1, 2, 5, 10]
    assert within(0.55, 1.45, True, 6) == [0.6, 0.8, 1, 1.2, 1.4]


def test_labels_have_no_idle_decimals():
    assert [tick_label(value) for value in (0, 1000, -0.5, 0.07 * 100)] == ["0", "1,000", "−0.5", "7"]
