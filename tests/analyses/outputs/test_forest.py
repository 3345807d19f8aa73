import re

import pandas as pd
import pytest

from analyses import engine
from analyses.blinding import View
from analyses.problems import Fault

PLAN = """
format: 1
trial: {title: Trial}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [Control, Active]}
      sex: {type: category, label: Sex, levels: [Female, Male, Other]}
      died: {type: boolean, label: Death}
design:
  factors:
    treatment: {allocated: arm}
populations:
  women: {label: Women, where: sex = 'Female'}
models:
  adjusted: {covariates: [sex]}
sections:
  - title: Efficacy
    open: true
    outputs:
      - {id: all, kind: binary, outcomes: [died], measures: [rr], models: [unadjusted, adjusted], subgroups: [sex]}
      - {id: women, kind: binary, outcomes: [died], measures: [rr, rd], population: women, confidence: 0.99}
      - {id: again, kind: binary, outcomes: [died], measures: [rr]}
      - {id: plot, kind: forest, measure: rr, OPTIONS}
"""
DEATHS = {("Control", "Female"): 20, ("Active", "Female"): 10, ("Control", "Male"): 20, ("Active", "Male"): 20}
PEOPLE = pd.DataFrame(
    [
        {"arm": arm, "sex": sex, "died": int(index < deaths)}
        for (arm, sex), deaths in DEATHS.items()
        for index in range(50)
    ]
).reset_index(names="id")


@pytest.fixture
def plotted(run):
    def plotted(options, **how):
        ran = run(PLAN.replace("OPTIONS", options), participants=PEOPLE, **how)
        return ran, ran.results.outputs[-1].blocks

    return plotted


def labels(forest):
    return [line.cells[0] for line in forest.lines]


def test_estimates_are_those_of_their_outputs(plotted):
    ran, (forest,) = plotted("of: [again, women]")
    assert [line.interval.value for line in forest.lines] == pytest.approx([30 / 40, 10 / 20])
    for statistic in ("rr", "rr_lower", "rr_upper"):
        assert ran.value(statistic, "plot", variable="women:died") == ran.value(statistic, "women")
    assert ran.rows("plot", statistic="rd") == []


def test_intervals_of_different_levels_say_so(plotted):
    _, (forest,) = plotted("of: [again, women]")
    assert forest.columns[3].label == "Risk ratio (CI)"
    assert labels(forest) == ["All participants (95% CI)", "Women (99% CI)"]


def test_subgroups_follow_their_estimate(plotted):
    ran, (forest,) = plotted("of: [{output: all, models: unadjusted, label: Everyone, subgroups: true}]")
    assert labels(forest) == ["Everyone", "Sex", "Female", "Male", "Other"]
    assert [line.interval and round(line.interval.value, 6) for line in forest.lines] == [0.75, None, 0.5, 1, None]
    assert ran.value("rr", "plot", subgroup="sex=Other") == "not estimable"
    assert ran.value("rr_interaction_p", "plot") == ran.value("rr_interaction_p", "all", model="unadjusted")


def test_lines_that_would_look_alike_are_told_apart(plotted):
    _, (forest,) = plotted("of: [all, again]")
    assert labels(forest) == ["Unadjusted (output 1.1)", "Adjusted", "Unadjusted (output 1.3)"]


@pytest.mark.parametrize(
    ("benefit", "left", "right"), [("lower", "Active", "Control"), ("higher", "Control", "Active")]
)
def test_each_side_says_whom_it_favours(plotted, benefit, left, right):
    _, (forest,) = plotted(f"of: again, benefit: {benefit}")
    assert forest.favours == (f"Favours {left}", f"Favours {right}")


def test_the_open_report_has_no_estimate(plotted):
    ran, blocks = plotted("of: [all]", view=View.OPEN)
    assert [block.type for block in blocks] == ["paragraph"]
    assert ran.rows("plot") == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("of: [plot]", "'plot' does not estimate the measure 'rr'"),
        ("of: [nothing]", "There is no output 'nothing'"),
        ("of: [{output: again, models: adjusted}]", "'adjusted' is not among the models of 'again'"),
        ("of: [{output: all, outcomes: sex}]", "'sex' is not among the outcomes of 'all'"),
        ("of: [{output: again, subgroups: true}]", "'again' has no subgroups"),
        ("of: [all], population: women", "keeps the population of its own output"),
    ],
)
def test_a_plan_that_asks_for_what_is_not_estimated_is_refused(options, message):
    with pytest.raises(Fault, match=re.escape(message)):
        engine.load_plan(PLAN.replace("OPTIONS", options), "plan.yaml")


def test_levels_pick_overview_lines(run):
    events = "{id: id, columns: {serious: {type: boolean}, fatal: {type: boolean}}}"
    plan = PLAN.replace("design:", f"  events: {events}\ndesign:").replace(
        "{id: plot, kind: forest, measure: rr, OPTIONS}",
        "{id: harms, kind: adverse_events, table: events, overview: [serious, fatal], label: Any}\n"
        "      - {id: plot, kind: forest, measure: rd, of: [{output: harms, levels: [Any, Fatal, Mild]}]}",
    )
    ran = run(plan, participants=PEOPLE, events="id,serious,fatal\n1,1,1\n2,1,0")
    assert [row.level for row in ran.rows("plot", statistic="rd")] == ["", "Fatal"]
    assert "has no estimate for “Mild”" in ran.html
