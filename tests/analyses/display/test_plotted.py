from analyses.display.blocks import Axis, Chart, Series, Table
from analyses.display.plotted import numbers_for, plotted


def shown(*series, x=None, y=None):
    table = plotted(Chart(x=x or Axis(), y=y or Axis(), series=list(series)))
    return [[str(cell) for cell in line.cells] for line in table.lines]


def test_points_joined_by_a_line_are_given_once_with_their_intervals():
    line = Series(mark="line", name="Active", x=["Week 1"], y=[0.25])
    points = Series(mark="points", x=["Week 1"], y=[0.25], lower=[0.1], upper=[0.4])
    assert shown(line, points, y=Axis(percent=True)) == [["Week 1", "25.0%", "10.0% to 40.0%"]]


def test_months_and_boxes():
    assert shown(Series(mark="bars", x=["2024-03-01"], y=[7]), x=Axis(scale="date", monthly=True)) == [
        ["Mar 2024", "7"]
    ]
    box = Series(mark="boxes", x=["A"], y=[3], lower=[1], upper=[9], quartiles=[(2, 5)], outliers=[[]])
    assert shown(box) == [["A", "3", "2 to 5", "1 to 9"]]


def test_a_long_curve_keeps_its_ends_and_a_cloud_is_summarised():
    values = list(range(100))
    curve = shown(Series(mark="line", x=values, y=values))
    assert (curve[0], curve[-1], len(curve)) == (["0", "0"], ["99", "99"], 26)
    cloud = shown(Series(mark="points", x=values, y=values))
    assert cloud[1] == ["20 to 39", "20 points: median 29.5, range 20.0 to 39.0"]


def test_a_chart_that_has_its_own_table_gets_no_other():
    chart = Chart(x=Axis(), y=Axis(), series=[])
    blocks = [chart, chart, Table(columns=[], lines=[], folded=True)]
    assert [numbers_for(blocks, place) is not None for place in range(3)] == [True, False, False]
