from tests.analyses.outputs.assessed import DATED, LABS, PEOPLE, plan


def shift(run, options):
    return run(plan(f"kind: shift, {DATED}, {options}"), participants=PEOPLE, labs=LABS)


def cells(ran, group="Overall"):
    return {row.level: row.value for row in ran.rows(statistic="n", group=group) if " to " in row.level and row.value}


def test_baseline_to_last(run):
    ran = shift(run, "value: result, normal: [low, high]")
    assert cells(ran, "A") == {"Normal to Normal": 1, "Normal to High": 1}
    assert cells(ran, "B") == {"High to Normal": 1}
    assert [ran.value(name, group="Overall") for name in ("became_high", "became_high_denominator", "missing")] == [
        1,
        2,
        1,
    ]


def test_the_worst_against_a_range_goes_both_ways(run):
    assert cells(shift(run, "value: result, normal: [10, 40], to: worst"), "A") == {
        "Highest value: Normal to High": 2,
        "Lowest value: Normal to Normal": 1,
        "Lowest value: Normal to Low": 1,
    }


def test_the_worst_grade_ignores_those_before_baseline(run):
    ran = shift(run, "value: grade, to: worst")
    assert cells(ran) == {"None to Severe": 1, "Mild to Mild": 1, "None to Mild": 1}
    assert [ran.value(name, group="Overall") for name in ("worsened", "improved")] == [2, 0]


def test_each_visit(run):
    assert cells(shift(run, "value: grade, visit: visit, to: visit")) == {
        "Week 2: None to Severe": 1,
        "Week 2: Mild to Mild": 1,
        "Week 12: None to Mild": 1,
        "Week 12: Mild to None": 1,
    }
