import pytest

from analyses.display.blocks import Axis, Forest, ForestLine, Interval
from analyses.display.forest import Scale


def interval(value, lower, upper):
    return Interval(value=value, lower=lower, upper=upper)


def scale_of(*intervals, null=1, **axis):
    lines = [ForestLine(cells=[""], interval=each) for each in (None, *intervals)]
    return Scale.of(Forest(columns=[], lines=lines, x=Axis(**{"scale": "log"} | axis), null=null))


def test_ratios_are_placed_by_their_logarithm():
    scale = scale_of(limits=(0.25, 4))
    assert scale.null == 0.5
    assert scale.whisker(interval(1, 0.5, 4)) == pytest.approx((0.5, 0.25, 1, False, False))


def test_differences_of_proportions_are_ticked_in_percentage_points():
    scale = scale_of(interval(-0.079, -0.12, -0.01), null=0, scale="linear", percent=True)
    assert [label for _, label in scale.ticks] == ["−15", "−10", "−5", "0", "5"]
    assert scale.null == pytest.approx(0.75)


def test_a_sparse_subgroup_runs_off_the_scale_and_the_rest_stay_whole():
    precise = [interval(0.5, 0.3, 0.8), interval(0.7, 0.4, 1.2), interval(6, 4, 9)]
    sparse = interval(1, 0.0001, 10_000)
    scale = scale_of(*precise, sparse)
    assert scale.whisker(sparse)[1:] == (0, 1, True, True)
    assert not any(scale.whisker(each).left_arrow or scale.whisker(each).right_arrow for each in precise)


def test_infinite_limits_and_a_ratio_of_zero_are_arrows():
    endless, zero = interval(2, 0.5, None), interval(0, 0, 0.9)
    scale = scale_of(endless, zero)
    assert scale.whisker(endless)[2:] == (1, False, True)
    assert (scale.whisker(zero).value, scale.whisker(zero).left_arrow) == (None, True)


def test_a_plot_with_nothing_estimable_still_has_a_scale():
    assert 0 < scale_of().null < 1
