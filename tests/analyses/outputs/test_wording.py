"""What tables say of their conditions, rows and models."""

import textwrap

import pytest

from analyses import engine
from analyses.outputs.adverse_events.wording import in_sentence
from analyses.outputs.conditions import in_words
from analyses.problems import Fault
from tests.analyses.outputs import two_arms
from tests.analyses.outputs.with_events import plan, tables

LISTED = "{id: all, kind: listing, table: events, columns: [term]}"


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        ("serious", "Serious"),
        ("participants.treated", "Treated"),
        ("not serious AND grade <> 'Mild'", "not “Serious” and “Grade” is not “Mild”"),
        ("onset is null or (days >= 1.5)", "“Onset” is not recorded or (“Days” ≥ 1.5)"),
        ("onset is not null and onset <= cutoff", "“Onset” is recorded and “Onset” ≤ the data cut-off"),
        ("term not in ('Pain in days', 'Crohn''s')", "“Term” is none of (“Pain in days”, “Crohn's”)"),
        ("abs(days) > 1", "abs(days) > 1"),
    ],
)
def test_conditions_are_said_in_labels(condition, words):
    assert in_words(engine.load_plan(textwrap.dedent(plan(LISTED)), "plan.yaml"), "events", condition) == words


def test_names_keep_their_capitals():
    assert [in_sentence(each) for each in ("Clavien-Dindo grade", "BMI", "Grade (CTCAE)")] == [
        "Clavien-Dindo grade",
        "BMI",
        "grade (CTCAE)",
    ]


def test_a_comparison_of_babies_counts_babies_and_says_its_condition(run):
    text = plan("{id: a, kind: binary, table: babies, outcomes: [alive], where: years > 0, measures: [rd]}")
    table = run(text.replace("babies: {id", "babies: {label: Babies, id"), **tables()).results.outputs[0].blocks[0]
    assert [column.n for column in table.columns[1:3]] == [4, 3]
    assert table.footnotes[0].startswith("Events/babies (%).")
    assert table.footnotes[1:] == ["The headings count babies.", "Restricted to: “Years” > 0."]


def test_outcomes_share_a_note_that_differs_only_in_their_denominators(run):
    people = two_arms.participants(
        *((arm, *rest) for arm in ("Control", "Active") for rest in [(1, 1, 9), (0, 0, 8), (None, 1, 2)])
    )
    text = two_arms.plan("{id: a, kind: binary, outcomes: [y, took], measures: [or]}")
    (output,) = run(text, participants=people).results.outputs
    assert output.blocks[0].notes == {"a": "Logistic regression."}
    assert [line.marks for line in output.blocks[0].lines] == [{3: "a"}, {3: "a"}]
    assert "34 analysed, leaving out 4 with the outcome missing" in output.findings[0].account


@pytest.mark.parametrize("kind", ["adverse_events, table: events", "proportion, outcomes: [treated]"])
def test_a_population_of_one_arm_has_no_empty_column(run, kind):
    ran = run(plan(f"{{id: a, kind: {kind}, population: one_arm, by_arm: false}}"), **tables())
    assert {row.group for row in ran.rows()} == {"A"}


def test_pooled_events_cannot_be_compared(run):
    with pytest.raises(Fault, match="Pooled arms cannot be compared"):
        run(plan("{id: a, kind: adverse_events, table: events, by_arm: false, measures: [rd]}"), **tables())


@pytest.mark.parametrize(
    ("label", "moment"),
    [("Years since surgery", "1 year"), ("Stay (days)", "1 day"), ("Days alive within two years", "time 1")],
)
def test_a_time_takes_the_unit_of_its_label(run, label, moment):
    text = plan("{id: a, kind: survival, event: treated, time: years, at: [1]}")
    text = text.replace("years: {type: number}", f"years: {{type: number, label: {label}}}")
    assert f"At risk at {moment}<" in run(text, **tables()).html
