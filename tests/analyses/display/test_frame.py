from analyses.display.blocks import Axis, Chart, Guide, Series, Tally
from analyses.display.frame import Frame
from analyses.display.lettering import LEADING


def frame_of(**options):
    series = [Series(mark="line", x=[0, 100], y=[0, 10])]
    return Frame(Chart(**{"x": Axis(), "y": Axis(), "series": series} | options))


def test_only_upright_guides_that_are_close_are_labelled_on_different_tiers():
    first, second, far = frame_of(guides=[Guide(axis="x", at=at, label="Look") for at in (20, 21, 80)]).labels
    assert second.y.shift - first.y.shift == LEADING
    assert far.y == first.y


def test_labels_of_level_guides_are_pushed_apart_and_given_a_margin():
    frame = frame_of(guides=[Guide(axis="y", at=5, label=label) for label in ("Target", "Minimum")])
    assert [label.y.shift for label in frame.labels] == [0, -LEADING]
    assert frame.right > frame_of().right


def test_a_guide_off_the_scale_is_left_out():
    guides = [Guide(axis="y", at=0, label="None"), Guide(axis="x", at=200, label="Later")]
    frame = frame_of(x=Axis(limits=(0, 100)), y=Axis(scale="log"), guides=guides)
    assert frame.guides == frame.labels == []


def test_tallies_stand_under_the_ticks():
    frame = frame_of(tallies=[Tally(name="Placebo", x=[0, 60, 120], counts=[1200, 40, 0])])
    name, *counts = frame.labels
    assert frame.ticks("x") == [label.x.at for label in counts] == [0, 60, 120]
    assert [label.lines for label in counts] == [["1,200"], ["40"], ["0"]]
    assert {label.y for label in counts} == {name.y}
    assert frame.extent("x") == (0, 120)
