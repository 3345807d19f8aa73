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
  babies: {id: id, label: Babies, columns: {weight: {type: number}}}
design: {factors: {drug: {allocated: arm}%s}}
populations: {smokers: {where: smokes}}
sections: [{title: All, open: true, outputs: [{id: table, kind: summary, %s}]}]
"""
PEOPLE = """
id,arm,diet,age,dose,smokes,grade,seen
1,Usual,Free,20,1,1,Low,2024-01-01
2,Usual,Strict,31,1,0,High,2024-01-04
3,Usual,Free,,1,,Low,
4,Novel,Free,40,2,1,,2024-03-01
5,Novel,Free,60,2,1,Low,2024-02-01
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
