import pytest

from analyses.blinding import View
from analyses.problems import Fault
from tests.analyses.outputs.assessed import DATED, DESIGNS, HEADER, LABS, PEOPLE, plan, results

WINDOWS = "windows: [{label: Before, days: [-3, -1]}, {label: W, days: [2, 10], target: 5}]"
NAMED = "table: labs, visit: visit, baseline: Day 1"


def mean(run, options, labs, level):
    ran = run(plan(f"kind: by_visit, value: result, {options}"), participants=PEOPLE, labs=labs)
    return ran.value("mean", level=level, group="Overall")


@pytest.mark.parametrize(
    ("option", "expected"),
    [
        ("", 7),
        ("ties: earlier", 3),
        ("pick: first", 2),
        ("pick: last", 1),
        ("pick: highest", 7),
        ("pick: lowest", 1),
        ("pick: mean", 3.25),
    ],
)
def test_one_value_stands_for_a_window(run, option, expected):
    # Study days 7, 2, 3, 10 and 11: days 3 and 7 are equally close to the target, and day 11 is outside.
    labs = results(*[(1, "", f"2024-01-{day}", value) for day, value in [(16, 7), (11, 2), (12, 3), (19, 1), (20, 99)]])
    assert mean(run, f"{DATED}, {WINDOWS}, {option}", labs, "W") == expected


def test_there_is_no_day_zero(run):
    labs = results((1, "", "2024-01-09", 5), (1, "", "2024-01-10", 6))
    assert mean(run, f"{DATED}, {WINDOWS}", labs, "Before") == 5


def test_a_named_baseline_beats_a_retest_and_falls_back_to_an_unscheduled_one(run):
    labs = results(
        (1, "Day 1", "2024-01-10", 10),
        (1, "", "2024-01-10", 99),
        (2, "Screening", "2024-01-01", 99),
        (2, "", "2024-01-05", 20),
        (2, "Day 1", "2024-01-10", ""),
        (2, "", "2024-01-15", 7),
    )
    assert mean(run, f"{NAMED}, date: taken", labs, "Baseline") == 15
    assert mean(run, f"{NAMED}, date: taken", labs, "Last value") == 7


def test_a_screening_value_is_not_after_a_missed_baseline_visit(run):
    labs = results((1, "Week 12", "", 3), (1, "Week 2", "", 2), (1, "Screening", "", 1), (2, "Screening", "", 5))
    assert mean(run, NAMED, labs, "Baseline") == 3
    assert mean(run, NAMED, labs, "Last value") == 3


def test_an_undated_visit_keeps_its_place(run):
    labs = results((1, "Day 1", "2024-01-10", 1), (1, "Week 12", "", 3), (1, "Week 2", "2024-01-24", 2))
    assert mean(run, f"{NAMED}, date: taken, start: start", labs, "Last value") == 3


def test_undeclared_visits_are_ordered_by_time(run):
    ran = run(plan(f"kind: by_visit, value: result, visit: visit, {DATED}", visits=""), participants=PEOPLE, labs=LABS)
    order = [row.level for row in ran.rows(statistic="mean", group="Overall")]
    assert order == ["Screening", "Day 1", "Baseline", "Week 2", "Week 12", "Last value"]


@pytest.mark.parametrize(
    ("text", "option", "expected", "count"),
    [
        ("<0.5", "", 0.25, "results_below_lloq"),
        ("< 1", "lloq: 3", 0.5, "results_below_lloq"),
        ("2", "lloq: low", 5, "results_below_lloq"),
        ("BLQ", "lloq: 3", 1.5, "results_below_lloq"),
        (">100", "", 100, "results_above_uloq"),
        ("haemolysed", "", None, "results_unread"),
        ("BLQ", "", None, "results_unread"),
    ],
)
def test_results_beyond_quantification_are_replaced_and_counted(run, text, option, expected, count):
    output = f"kind: by_visit, table: labs, value: result, visit: visit, {option}"
    ran = run(plan(output), participants=PEOPLE, labs=results((1, "Day 1", "", text)))
    assert [row.value for row in ran.rows(statistic="mean", group="A")] == [expected] * (expected is not None)
    assert ran.value(count) == 1


@pytest.mark.parametrize(
    ("view", "design", "labs"),
    [
        (View.OPEN, "factorial", LABS),
        *((View.UNBLINDED, design, LABS) for design in DESIGNS),
        *((View.UNBLINDED, "factorial", HEADER + row) for row in ("", "1,ALT,,,,,,", "1,,Day 1,2024-01-10,0,,,None")),
    ],
    ids=range(7),
)
def test_any_design_and_sparse_data(run, view, design, labs):
    outputs = [
        f"kind: {kind}, {timing}, {value}"
        for timing in (f"{DATED}, {WINDOWS}", NAMED)
        for value in ("value: result, normal: [low, high]", "value: grade")
        for kind in ("by_visit", "shift", "shift, to: worst", "shift, to: visit")
    ]
    notable = f"kind: notable_values, {DATED}, value: result, listing: true, normal_baseline: true"
    outputs.append(notable + ", criteria: [{value: '> 100'}, {percent_change: '> 5'}]")
    ran = run(plan(*outputs, design=design), view, participants=PEOPLE, labs=labs)
    assert all(output.blocks for output in ran.results.outputs)
    assert ">nan" not in ran.html
    if view is View.OPEN:
        assert {row.group for row in ran.rows()} <= {"Overall"}


@pytest.mark.parametrize(
    ("output", "message"),
    [
        (f"shift, {DATED}, value: result", "give `normal`"),
        ("shift, table: labs, value: grade", "Say which value is the baseline"),
        ("shift, table: labs, value: grade, visit: visit, baseline: Day1", "There is no visit 'Day1'"),
        (f"shift, {DATED}, value: result, normal: [lo, high]", "There is no column 'lo'"),
        (f"by_visit, {DATED}, value: [result, low], normal: [1, 2]", "a single `value` column"),
        (f"by_visit, table: labs, value: result, {WINDOWS}", "Windows need study days"),
        (f"by_visit, {DATED}, value: result, {WINDOWS.replace('-1]', '2]')}", "must begin after"),
        (f"notable_values, {DATED}, value: result, criteria: {{value: 180}}", "Write a limit in quotes"),
        (f"notable_values, {DATED}, value: result, criteria: {{times_upper: '> 3'}}", "needs `normal`"),
    ],
)
def test_a_faulty_plan_is_explained(run, output, message):
    with pytest.raises(Fault, match=message):
        run(plan(f"kind: {output}"), participants=PEOPLE, labs=LABS)
