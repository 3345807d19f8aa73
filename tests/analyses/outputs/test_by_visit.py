import pytest

from tests.analyses.outputs.assessed import DATED, LABS, PEOPLE, plan, results


def by_visit(run, options, labs=LABS):
    return run(plan(f"kind: by_visit, {DATED}, visit: visit, {options}"), participants=PEOPLE, labs=labs)


def test_values_and_changes(run):
    ran = by_visit(run, "value: result")
    found = {row.statistic: row.value for row in ran.rows(level="Week 2", group="A", subgroup="test=ALT")}
    # x <- c(130, 4); b <- c(20, 30); c(mean(x), sd(x), mean(x - b), sd(x - b), mean(100 * (x - b) / b))
    expected = {"mean": 67, "sd": 89.095454, "change_mean": 42, "change_sd": 96.166522}
    expected |= {"percent_change_mean": 231.666667, "n": 2, "below_lloq": 1}
    assert {name: found[name] for name in expected} == pytest.approx(expected)
    assert not ran.rows(level="Screening", statistic="change_mean")


def test_an_unscheduled_result_is_a_last_value_but_in_no_visit(run):
    ran = by_visit(run, "value: result")
    assert ran.value("change_mean", level="Last value", group="B") == -30
    assert (ran.value("results_in_no_visit"), ran.value("results_unplaced")) == (1, 1)


def test_a_baseline_of_zero_has_a_change_but_no_percentage(run):
    ran = by_visit(run, "value: result", results((1, "Day 1", "2024-01-10", 0), (1, "Week 2", "2024-01-24", 5)))
    assert [ran.value(name, level="Week 2", group="A") for name in ("change_n", "percent_change_n")] == [1, 0]


def test_the_chart_shows_each_arms_mean_and_standard_error(run):
    chart = by_visit(run, "value: result, plot: change").results.outputs[0].blocks[0]
    points = chart.series[1]
    assert (points.x, points.y) == (["Week 2", "Week 12"], [42, 17.5])
    assert points.upper == pytest.approx([110, 20])


def test_categories_and_numbers_side_by_side(run):
    ran = by_visit(run, "value: [grade, result]")
    assert ran.value("proportion", variable="grade", level="Week 2: Severe", group="A") == 0.5
    assert ran.value("mean", variable="result", level="Baseline", group="A") == 25


def test_counts_against_the_normal_range(run):
    ran = by_visit(run, "value: result, normal: [low, high]")
    assert [ran.value("n", level=f"Week 12: {band}", group="A") for band in ("Low", "Normal", "High")] == [0, 1, 1]
