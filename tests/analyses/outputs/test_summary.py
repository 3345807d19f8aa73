import pytest

from analyses.blinding import View
from analyses.problems import Fault

PLAN = """
format: 1
trial: {title: Simulated}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [Usual, Novel]}
      diet: {type: category, levels: [Free, Strict]}
      age: {type: number, label: Age}
      dose: {type: number, decimals: 2}
      smokes: {type: boolean, label: Smokes}
      grade: {type: category, levels: [Low, High, Extreme]}
      seen: {type: date}
      took: {type: category, levels: [Usual, Novel], source: given}
      well: {type: boolean, label: Well, access: closed}
  babies: {id: id, label: Babies, columns: {weight: {type: number}}}
  scales: {file: babies.csv, columns: {weight: {type: number}}}
design: {factors: {drug: {allocated: arm, received: took}%s}}
populations: {smokers: {where: smokes}, treated: {arm: received}}
sections: [{title: All, open: true, outputs: [{id: table, kind: summary, %s}]}]
"""
PEOPLE = """
id,arm,diet,age,dose,smokes,grade,seen,given,well
1,Usual,Free,20,1,1,Low,2024-01-01,Novel,1
2,Usual,Strict,31,1,0,High,2024-01-04,Usual,1
3,Usual,Free,,1,,Low,,,0
4,Novel,Free,40,2,1,,2024-03-01,Novel,0
5,Novel,Free,60,2,1,Low,2024-02-01,Novel,1
"""
BABIES = "id,weight\n1,3000\n1,2000\n2,3500\n4,4000\n"


@pytest.fixture
def summary(run):
    def summary(options, factor="", participants=PEOPLE, babies=BABIES, **rest):
        return run(PLAN % (factor, options), participants=participants, babies=babies, **rest)

    return summary


def shown(ran):
    (table,) = ran.results.outputs[0].blocks
    return [[str(cell) for cell in line.cells] for line in table.lines]


def test_a_number_by_arm_and_overall(summary):
    ran = summary("variables: age")
    assert ran.value("mean", group="Overall") == 37.75
    assert (ran.value("n", variable="age", group="Usual"), ran.value("missing", group="Usual")) == (2, 1)
    assert shown(ran) == [
        ["Age"],
        ["Mean (SD)", "25.5 (7.8)", "50.0 (14.1)", "37.8 (16.9)"],
        ["Median (Q1, Q3)", "25.5 (20.0, 31.0)", "50.0 (40.0, 60.0)", "35.5 (25.5, 50.0)"],
        ["Range", "20 to 31", "40 to 60", "20 to 60"],
        ["Missing", "1", "0", "1"],
    ]


def test_type_7_quartiles_are_used_and_stated(summary):
    ran = summary("variables: age, quartiles: type-7")
    # quantile(c(20, 31, 40, 60), 0.25)
    assert ran.value("q1", group="Overall") == 28.25
    assert "type 7" in ran.results.conventions[0]


def test_declared_decimals(summary):
    assert shown(summary("variables: dose"))[-1][-1] == "1.00 to 2.00"


def test_percentages_are_of_those_with_data_and_declared_levels_show_at_zero(summary):
    ran = summary("variables: [smokes, grade]")
    assert ran.value("proportion", level="No", group="Overall") == 0.25
    assert ran.value("proportion", level="Low", group="Novel") == 1
    assert ["Smokes", "1 (50.0%)", "2 (100.0%)", "3 (75.0%)"] in shown(ran)
    assert ["Extreme", "0 (0.0%)", "0 (0.0%)", "0 (0.0%)"] in shown(ran)


def test_dates(summary):
    ran = summary("variables: seen")
    assert [ran.value(name, group="Usual") for name in ("median", "max", "missing")] == ["2024-01-02", "2024-01-04", 1]
    assert ["Latest", "4 Jan 2024", "1 Mar 2024", "1 Mar 2024"] in shown(ran)


def test_another_table_within_a_population_and_a_condition(summary):
    ran = summary("variables: weight, table: babies, population: smokers, where: weight > 2500")
    assert [ran.value("mean", group=group) for group in ("Usual", "Novel", "Overall")] == [3000, 4000, 3500]
    assert "Counts are of babies" in ran.html


def test_a_factorial_trial_by_margin_and_by_cell(summary):
    ran = summary("variables: age", factor=", food: {allocated: diet}")
    assert ran.value("mean", group="Free") == 40
    assert ran.value("mean", group="Usual + Strict") == 31
    assert ran.value("mean", group="Novel + Strict") == "not estimable"


def test_the_open_view_is_pooled(summary):
    ran = summary("variables: [age, smokes, grade, seen]", view=View.OPEN)
    assert {row.group for row in ran.rows()} == {"Overall"}
    assert "Novel" not in ran.results.model_dump_json()


def test_no_rows(summary):
    ran = summary("variables: [age, smokes, grade, seen], where: age > 100")
    assert {row.value for row in ran.rows()} == {0, "not estimable"}


def test_a_variable_listed_twice(summary):
    with pytest.raises(Fault, match="'age' is listed twice"):
        summary("variables: [age, age]")


def headings(ran):
    return [[(each.span, each.label, each.n) for each in table.columns[1:]] for table in ran.results.outputs[0].blocks]


def test_a_denominator_of_its_own_and_a_total(summary):
    ran = summary("variables: [age, {column: age, id: smokers_age, where: smokes, statistics: total}]")
    assert shown(ran)[-2:] == [["Age, among: Smokes", "n = 1", "n = 2", "n = 3"], ["Total", "20", "100", "120"]]
    found = {row.statistic: row.value for row in ran.rows(variable="smokers_age", group="Overall")}
    assert (found["denominator"], found["missing"], found["mean"], found["total"]) == (3, 0, 40, 120)


def test_conditions_nest_under_a_subheading(summary):
    inner = "{column: well, where: age > 30, label: Well if older}"
    ran = summary(f"variables: {{label: Smokers, where: smokes, variables: [{inner}]}}, open: false")
    assert shown(ran) == [
        ["Smokers", "n = 1", "n = 2", "n = 3"],
        ["Well if older", "0/0", "1/2 (50.0%)", "1/2 (50.0%)"],
    ]


def test_ticks_show_their_denominators_when_any_is_missing(summary):
    assert shown(summary("variables: {label: Any, ticks: [smokes, well]}, open: false"))[1:] == [
        ["Smokes", "1/2 (50.0%)", "2/2 (100.0%)", "3/4 (75.0%)"],
        ["Well", "2/3 (66.7%)", "1/2 (50.0%)", "3/5 (60.0%)"],
    ]


def test_a_closed_entry_is_left_out_of_the_open_report(summary):
    ran = summary("variables: [age, {column: well, open: false}]", view=View.OPEN)
    assert {row.variable for row in ran.rows()} == {"", "age"}


def test_a_second_split_loses_no_one(summary):
    ran = summary("variables: age, by: smokes")
    assert ran.value("mean", subgroup="smokes=Yes", group="Novel") == 50
    assert [[n for *_, n in table] for table in headings(ran)] == [[1, 0, 1, 1, 2, 3], [1, 0, 1]]
    assert headings(ran)[1][0][0] == "Smokes: Not recorded"


def test_many_levels_run_down_the_page(summary):
    people = PEOPLE + "6,Novel,Free,70,2,0,Low,,,1\n"
    lines = shown(summary("variables: [dose, well], statistics: total, by: age, open: false", participants=people))
    assert lines[:3] == [
        ["20", "1", "1.00", "1 (100.0%)"],
        ["Usual", "1", "1.00", "1 (100.0%)"],
        ["Novel", "0", "–", "0"],
    ]
    assert lines[-3] == ["All", "6", "9.00", "4 (66.7%)"]


def test_populations_side_by_side_each_with_its_own_arms(summary):
    ran = summary("variables: weight, table: babies, populations: [smokers, treated]")
    assert ran.value("mean", subgroup="population=smokers", group="Novel") == 4000
    assert ran.value("mean", subgroup="population=treated", group="Novel") == 3000
    assert headings(ran)[0][3] == ("treated, as received", "Usual", 1)


def test_one_arm_goes_under_its_name(summary):
    ran = summary("variables: age, by_arm: false, where: arm = 'Novel', open: false")
    assert headings(ran) == [[("", "Novel", 2)]]
    assert headings(summary("variables: age, by_arm: false")) == [[("", "Overall", 5)]]


def test_a_table_without_participants_is_pooled(summary):
    assert summary("variables: weight, table: scales").value("mean") == 3125


@pytest.mark.parametrize("split", ["by: grade", "by: age", "populations: [smokers, treated]", "by_arm: false"])
@pytest.mark.parametrize("view", [View.OPEN, View.UNBLINDED])
@pytest.mark.parametrize("rows", ["false", "true"])
def test_a_factorial_trial_fits_the_page(summary, split, view, rows):
    options = f"variables: [age, smokes, grade, seen], where: {rows}, {split}"
    ran = summary(options, factor=", food: {allocated: diet}", view=view)
    assert 1 <= max(map(len, headings(ran))) <= 6


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("variables: {label: Nothing}", "exactly one of"),
        ("variables: {ticks: smokes}", "needs a `label`"),
        ("variables: {label: A, variables: [agee]}", "no column 'agee'"),
        ("variables: {label: A, variables: [{column: age, wher: smokes}]}", "Unknown key 'wher'"),
        ("variables: {label: A, variables: [{column: age, where: well}]}", "which is closed"),
        ("variables: age, by: well", "which is closed"),
        ("variables: age, by: grade, populations: smokers", "takes the place of"),
        ("variables: weight, table: scales, populations: smokers", "no population"),
    ],
)
def test_faults(summary, options, message):
    with pytest.raises(Fault, match=message):
        summary(options)
