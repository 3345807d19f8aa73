import plotly.graph_objects as go
import pytest

from analyses.display.blocks import Axis, Chart, Guide, Series, Tally
from analyses.report.charts import figure
from analyses.report.palette import ARMS, POOLED


def chart_of(*series, **options):
    return Chart(**{"x": Axis(), "y": Axis(), "series": list(series)} | options)


@pytest.mark.parametrize("mark", ["line", "steps", "points", "bars"])
def test_plotly_accepts_every_mark(mark):
    series = Series(mark=mark, name="A", x=[1, 2], y=[0.5, None], lower=[0.25, None], upper=[1, None], dashed=True)
    guides = [Guide(axis="x", at=1, label="Start"), Guide(axis="y", at=1)]
    chart = chart_of(series, x=Axis(scale="log", limits=(1, 10)), y=Axis(percent=True), guides=guides)
    assert go.Figure(figure(chart)).data[-1].y == (0.5, None)


def test_whiskers_reach_the_limits():
    (trace,) = figure(chart_of(Series(mark="points", x=[1], y=[2], lower=[1.5], upper=[5])))["data"]
    assert (trace["error_y"]["arrayminus"], trace["error_y"]["array"]) == ([0.5], [3])


def test_a_band_is_shaded_between_the_limits():
    lower, upper, _ = figure(chart_of(Series(mark="steps", x=[1], y=[2], lower=[1], upper=[3])))["data"]
    assert (lower["y"], upper["y"], upper["fill"], upper["line"]["shape"]) == ([1], [3], "tonexty", "hv")


def test_an_arm_keeps_its_colour_and_pooled_data_are_neutral():
    drawn = figure(chart_of(*(Series(mark="bars", x=[1], y=[1], colour=arm) for arm in (1, None))))
    assert [trace["marker"]["color"] for trace in drawn["data"]] == [ARMS[1], POOLED]


def test_labels_are_not_read_as_markup():
    label = "<b>A & B</b>"
    series = Series(mark="bars", name=label, x=[label], y=[1])
    drawn = str(figure(chart_of(series, x=Axis(title=label), guides=[Guide(axis="y", at=1, label=label)])))
    assert "<b>" not in drawn
    assert drawn.count("&lt;b&gt;A &amp; B&lt;/b&gt;") == 4


def test_a_label_on_a_log_axis_is_placed_by_its_logarithm():
    series = Series(mark="line", x=[1, 2], y=[3, 400])
    layout = figure(chart_of(series, y=Axis(scale="log"), guides=[Guide(axis="y", at=100, label="Target")]))["layout"]
    assert (layout["shapes"][0]["y0"], layout["annotations"][0]["y"]) == (100, 2)
    assert layout["yaxis"]["ticktext"] == ["5", "10", "20", "50", "100", "200"]


def test_tallies_are_text_that_plotly_accepts():
    tallies = [Tally(name="<i>A", x=[0, 2], counts=[9, 4], colour=0)]
    chart = chart_of(Series(mark="steps", x=[0, 1], y=[1, 0.5]), tallies=tallies, tallies_title="<i>At risk")
    title, name, *counts = go.Figure(figure(chart)).layout.annotations
    assert "<i>" not in title.text + name.text
    assert [(count.x, count.text) for count in counts] == [(0, "9"), (2, "4")]


def test_a_few_months_are_ticked_by_month():
    series = [Series(mark="bars", x=["2024-01-01", "2024-02-01"], y=[3, 4])]
    drawn = figure(Chart(x=Axis(scale="date", monthly=True), y=Axis(), series=series))
    assert drawn["layout"]["xaxis"]["dtick"] == drawn["data"][0]["xperiod"] == "M1"


def test_arms_do_not_hide_each_other():
    points = [Series(mark="points", x=[1], y=[2], lower=[1], upper=[3], colour=arm) for arm in (0, 1)]
    drawn = go.Figure(figure(chart_of(*points)))
    assert (drawn.layout.scattermode, [trace.offsetgroup for trace in drawn.data]) == ("group", ["0", "1"])
    assert "scattermode" not in figure(chart_of(points[0]))["layout"]
    bars = figure(chart_of(*(Series(mark="bars", x=[5], y=[1], width=4, colour=arm) for arm in (0, 1))))["data"]
    assert [(trace["offset"], trace["width"]) for trace in bars] == [(-2, 2), (0, 2)]
