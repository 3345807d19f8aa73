import json

import pandas as pd
import pytest

from analyses.blinding import View
from analyses.report.charts import figure

PLAN = """
format: 1
trial: {title: Simulated}
tables:
  participants:
    id: id
    columns: {arm: {type: category, levels: [Usual, Novel]}, late: {type: boolean}, pain: {type: number}}
design: {factors: {drug: {allocated: arm}}}
sections: [{title: All, open: true, outputs: [{id: pain, kind: distribution, variables: pain, %s}]}]
"""


@pytest.fixture
def distribution(run):
    def distribution(usual, novel=(), options="", **rest):
        people = pd.DataFrame({"pain": [*usual, *novel], "arm": ["Usual"] * len(usual) + ["Novel"] * len(novel)})
        return run(PLAN % options, participants=people.assign(id=people.index, late=people.index % 2), **rest)

    return distribution


def charts(ran):
    return [block for block in ran.results.outputs[0].blocks if block.type == "chart"]


def bins(ran, group="Overall"):
    return {row.level: row.value for row in ran.rows(statistic="n", group=group) if row.level}


def test_a_box_holds_no_value_but_those_it_shows(distribution):
    ran = distribution([40, 1, 2, 3, 4.321, 5, 6, 7, 8, 30, None])
    # boxplot.stats(c(40, 1, 2, 3, 4.321, 5, 6, 7, 8, 30)): 1 3 5.5 8 8, with 40 and 30 beyond
    (trace,) = figure(charts(ran)[0])["data"]
    assert [trace[name] for name in ("lowerfence", "q1", "median", "q3", "upperfence")] == [[1], [3], [5.5], [8], [8]]
    assert trace["y"] == [[5.5, 30, 40]]
    assert "4.321" not in json.dumps(trace) + ran.results.model_dump_json()
    assert [ran.value(name, group="Usual") for name in ("outliers", "whisker_upper", "missing")] == [2, 8, 1]


def test_boxes_by_a_second_column(distribution):
    (chart,) = charts(distribution([1, 2, 3, 4], [5, 6], "by: late"))
    assert [(each.name, each.x, each.y) for each in chart.series] == [
        ("Usual", ["No", "Yes"], [2, 3]),
        ("Novel", ["No", "Yes"], [5, 6]),
    ]


def test_histograms_share_bins_that_include_their_lower_edge(distribution):
    ran = distribution([0.1, 0.3, 0.3, 0.39], [0.4], "plots: histogram, bin_width: 0.1")
    assert bins(ran, "Usual") == {"0.1 to <0.2": 1, "0.2 to <0.3": 0, "0.3 to <0.4": 3, "0.4 to <0.5": 0}
    usual, novel = charts(ran)
    assert (usual.series[0].y, novel.series[0].y) == ([0.25, 0, 0.75, 0], [0, 0, 0, 1])
    assert usual.y.limits == novel.y.limits


def test_whole_numbers_have_whole_bins(distribution):
    assert bins(distribution([0, 1, 1, 2], options="plots: histogram")) == {"0": 1, "1": 2, "2": 1}


@pytest.mark.parametrize("values", [[], [None], [0], [-2.5, -2.5], [1, 1e12], [1e20, 1e20], [1e-30, 3e-30]])
@pytest.mark.parametrize("view", [View.OPEN, View.UNBLINDED])
def test_sparse_and_extreme_values(distribution, values, view):
    ran = distribution(values, options="plots: [box, histogram], bin_width: 0.001", view=view)
    known = sum(value is not None for value in values)
    assert sum(bins(ran).values()) == known
    assert len(bins(ran)) <= 101
    assert ("no values to draw" in ran.html) == (not known)
