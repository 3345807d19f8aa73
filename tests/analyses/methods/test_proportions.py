from functools import partial

import pytest

from analyses.methods.proportions import binomial_tail, limits, side, success_rule


@pytest.mark.parametrize(
    ("events", "exact", "wilson", "p"),
    [
        (0, (0, 0.13910834), (0, 0.11915784), (0.03875953, 1)),
        (7, (0.1773109, 0.5580345), (0.2022600, 0.5334873), (0.9940789, 0.0219351)),
        (20, (0.8608917, 1), (0.8808422, 1), (1, 3.325257e-17)),
    ],
)
def test_limits_and_p_agree_with_r(events, exact, wilson, p):
    # binom.test(x, 20, conf.level = .9); prop.test(x, 20, correct = FALSE, conf.level = .9)
    assert limits(events, 20, 0.9, "exact") == pytest.approx(exact, abs=1e-7)
    assert limits(events, 20, 0.9, "wilson") == pytest.approx(wilson, abs=1e-7)
    # binom.test(x, 20, .15, "less"); binom.test(x, 20, .15, "greater")
    assert [binomial_tail(events, 20, 0.15, tail) for tail in ("below", "above")] == pytest.approx(p, rel=1e-6, abs=0)


@pytest.mark.parametrize("direction", ["below", "above"])
@pytest.mark.parametrize("n", [1, 5, 30])
def test_bisection_finds_what_trying_every_count_does(n, direction):
    interval = partial(limits, confidence=0.95, interval="exact")
    wins = [events for events in range(n + 1) if side(interval(events, n), 0.3) == direction]
    last = max if direction == "below" else min
    assert success_rule(interval, n, 0.3, direction).events == last(wins, default=None)


def test_a_limit_on_the_threshold_does_not_exclude_it():
    assert side((0.1, 0.15), 0.15) is None
    assert side((0.15, 0.2), 0.15) is None
