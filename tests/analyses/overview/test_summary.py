from datetime import date

import pandas as pd
import pytest

from analyses import engine
from analyses.blinding import View
from analyses.overview import aged
from analyses.problems import Fault
from analyses.results import Results
from tests.analyses.overview.monitored import CUTOFF, EVENTS, PLAN, people, said, titled


def first_page(run, plan=PLAN, view=View.UNBLINDED, participants=None, events=EVENTS):
    participants = people() if participants is None else participants
    return run(plan, view, CUTOFF, participants=participants, events=events).results.front[0]


def test_a_ratio_gets_an_unadjusted_difference_that_says_so(run):
    figure = titled(first_page(run), "Benefit and harm")
    line = figure.lines[0]
    # Newcombe (Statistics in Medicine 1998), table II, method 10: 56/70 - 48/80 has the limits 0.0524 and 0.3339.
    assert (line.interval.value, line.interval.lower, line.interval.upper) == pytest.approx(
        (-0.2, -0.3339, -0.0524), abs=5e-5
    )
    assert figure.notes[line.marks[3]].startswith("Unadjusted")
    assert [(each.cells[0], each.link) for each in figure.lines] == [
        ("Relapse (fewer is better)", "primary"),
        ("Any serious event", "harms"),
    ]


@pytest.mark.parametrize(("at", "day"), [(", at: [10]", 10), ("", 20), (", display: incidence", 20)])
def test_a_time_to_an_event_is_compared_at_a_landmark(run, at, day):
    plan = PLAN.replace(", at: [10]", at) + "overview: {primary: time}"
    line = titled(first_page(run, plan), "Benefit and harm").lines[0]
    # f <- summary(survfit(Surv(t, y) ~ arm, conf.type = "log-log"), times = 10); s <- f$surv; d <- s[1] - s[2]
    # d - sqrt((f$upper[2] - s[2])^2 + (s[1] - f$lower[1])^2); d + sqrt((s[2] - f$lower[2])^2 + (f$upper[1] - s[1])^2)
    assert (line.interval.value, line.interval.lower, line.interval.upper) == pytest.approx(
        (-0.2, -0.3342256, -0.05322279), abs=1e-6
    )
    assert line.cells[0] == f"Relapse by {day} days from entry"


@pytest.mark.parametrize(("lasting", "day"), [(10, 15), (9, 10)])
def test_an_outcomes_comparisons_share_a_landmark(run, lasting, day):
    plan = PLAN.replace("[Control, Active]", "[Control, Active, High]").replace("at: [10]", "at: [10, 15]")
    high = pd.DataFrame({"arm": "High", "joined": "2024-01-01", "y": 0, "t": [20] * lasting + [12] * 20})
    everyone = pd.concat([people(), high.assign(id=high.index + 1000)])
    figure = titled(first_page(run, plan + "overview: {primary: time}", participants=everyone), "Benefit and harm")
    labels = [line.cells[0] for line in figure.lines if line.link == "time"]
    assert labels == [f"Relapse by {day} days from entry"] * 2


@pytest.mark.parametrize(("active", "verdict"), [(55, "Not crossed"), (20, "Crossed for benefit")])
def test_the_primary_result_stands_against_its_boundary(run, active, verdict):
    (line,) = titled(first_page(run, participants=people(active=(active, 80))), "Primary").lines
    assert line.cells[-1] == f"{verdict}, at 75% information"


@pytest.mark.parametrize(
    ("options", "verdict"),
    [
        ("spending: none", "Three standard errors reached for benefit, at 75% information"),
        ("spending: none, three_standard_errors: false", "None in the plan"),
    ],
)
def test_only_the_plans_own_guidelines_are_applied(run, options, verdict):
    plan = PLAN.replace("planned: 200", f"planned: 200, {options}")
    (line,) = titled(first_page(run, plan, participants=people(active=(20, 80))), "Primary").lines
    assert line.cells[-1] == verdict


def test_a_report_names_its_plan_by_what_it_says(run):
    def fingerprint(plan):
        return run(plan, View.UNBLINDED, CUTOFF, participants=people(), events=EVENTS).results.plan_fingerprint

    assert fingerprint(PLAN) == fingerprint(f"# A comment\n{PLAN}") != fingerprint(PLAN.replace("200}", "300}"))


def test_serious_events_are_counted_by_arm(run):
    (line,) = titled(first_page(run), "Deaths").lines
    assert [str(cell) for cell in line.cells] == ["Any serious event", "2/70 (2.9%)", "1/80 (1.3%)"]


def test_the_coded_page_names_no_arm_and_says_what_is_withheld(run):
    page = first_page(run, view=View.CODED)
    assert "Stopping boundaries: Withheld" in said(page)
    assert not any(word in page.model_dump_json() for word in ("Control", "Active", "z (boundary)"))


def test_an_estimate_that_fails_is_named(run):
    assert "Relapse: 1 not estimable" in said(first_page(run, participants=people(active=(0, 80))))


@pytest.mark.parametrize("view", list(View))
def test_it_copes_with_no_data(run, view):
    page = first_page(run, view=view, participants=people((0, 0), (0, 0)), events="id,day,term,grade\n")
    assert "0 participants recruited" in said(page)
    assert page.rows == []


def test_one_arm_has_risks_and_no_differences(run):
    plan = PLAN.replace("design: {factors: {treatment: {allocated: arm}}}", "")
    assert str(titled(first_page(run, plan), "Benefit and harm").lines[0].cells[1]) == "104/150 (69.3%)"


def test_the_dashboard_ignores_arms_and_outcomes(run):
    one = first_page(run, view=View.OPEN)
    assert one == first_page(run, view=View.OPEN, participants=people((1, 100), (2, 50)))
    assert str(titled(one, "Flow").lines[0].cells[1]) == "150"


def test_the_age_is_added_at_presentation(run):
    results = run(PLAN, cutoff=CUTOFF, participants=people(), events=EVENTS).results
    twice = aged(aged(results, date(2024, 7, 1)), date(2024, 7, 21))
    assert twice.front[0].blocks[0].text == "Data cut-off: 30 June 2024 (21 days old on 21 July 2024)."
    assert results.front[0].blocks[0].text == "Data cut-off: 30 June 2024."


def test_stored_results_keep_an_infinite_limit(run):
    results = run(PLAN, participants=people(), events=EVENTS).results
    results.outputs[0].rows[0] = results.outputs[0].rows[0]._replace(value=float("inf"))
    assert Results.model_validate_json(results.model_dump_json()) == results


@pytest.mark.parametrize(
    ("overview", "message"),
    [
        ("primary: primry", "There is no output 'primry'"),
        ("primary: flow", "estimates no effect"),
        ("serious: [listed]", "counts no events"),
        ("outcomes: [{output: primary, outcome: y}]", "has no outcome 'y'"),
        ("primary: {output: primary, measure: or}", "has no measure 'or'"),
    ],
)
def test_a_wrong_choice_is_refused_with_its_line(overview, message):
    with pytest.raises(Fault, match=message) as fault:
        engine.load_plan(f"{PLAN}overview:\n  {overview}", "plan.yaml")
    assert f"line {len(PLAN.splitlines()) + 2}" in str(fault.value)
