import pytest

from analyses import engine
from analyses.problems import Fault


def test_scalars_take_their_type_from_the_schema(plan):
    loaded = plan()
    assert loaded.trial.sap_version == "1.10"
    assert loaded.arms("treatment") == ("No", "010")
    assert loaded.sections[0].open is True


def test_a_list_of_one_needs_no_brackets(plan):
    (outcome,) = plan("outcomes: [old]", "outcomes: old").sections[0].outputs[0].outcomes
    assert outcome.column == "old"


def test_anchors_and_merges_save_repetition(plan):
    loaded = plan("day: {type: number}", "day: &n {type: number, label: Day}\n      week: {<<: *n, label: Week}")
    week = loaded.tables["visits"].columns["week"]
    assert (week.type, week.label) == ("number", "Week")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "age: {type: number}",
            "age: {type: number, lable: Age}",
            "line 8: Unknown key 'lable'. Did you mean 'label'?",
        ),
        ("age: {type: number}", "age: {type: integer}", "line 8: `type` must be 'number', 'boolean'"),
        ("age: {type: number}", "age: {label: Age}", "line 8: `type` is missing."),
        ("age: {type: number}", "age: {type: number, range: [9, 1]}", "line 8: A range gives its lower end first."),
        ("age: {type: number}", "age: {type: number, levels: [a]}", "line 8: Only a category has levels"),
        ("kit: {", "age: {", "line 10: 'age' is already given on line 8."),
        ("kit: {", "AGE: {", "line 10: The name 'AGE' is already taken."),
        ("kit: {", "id: {", "line 10: The name 'id' is reserved."),
        ("      age:", "\tage:", "line 8: This is not valid YAML"),
        ("sql: age > 65", "sql: greatest(age, 1)", "line 12: Unknown key '1)'. Quote a value"),
        ("format: 1", "format: 2\nnew: key", "line 1: This plan is in format 2, and this release of trialstats reads"),
        ("format: 1", "format: 0", "line 1: `format` must be greater than or equal to 1"),
        ("kind: binary", "kind: binry", "line 34: Unknown kind 'binry'. Did you mean 'binary'?"),
        ("outcomes: [old]", "outcome: [old]", "line 34: Unknown key 'outcome'. Did you mean 'outcomes'?"),
        (
            "outcomes: [old]",
            "outcomes: [olde]",
            "line 34: There is no column 'olde' in 'participants'. Did you mean 'old'",
        ),
        ("outcomes: [old]", "outcomes: [age]", "line 34: 'age' is a number, and here it must be a boolean."),
        ("population: everyone", "population: all", "line 34: There is no population 'all'."),
        ("models: [adjusted]", "models: [adjust]", "line 34: There is no model 'adjust'."),
        ("covariates: [age]", "covariates: [agee]", "line 29: There is no column 'agee'"),
        (
            "covariates: [age]",
            "rr: [log-binomal]",
            "line 29: 'log-binomal' does not give rr. Did you mean 'log-binomial'",
        ),
        ("open: true", "open: perhaps", "line 32: `open` must be true or false, not 'perhaps'."),
        ("levels: [No, 010]", "label: Arm", "line 25: 'arm' needs two or more `levels`"),
        ("  participants:", "  people:", "line 3: There must be a table called 'participants'"),
        (
            "populations:",
            "  comparisons: {A: {factor: treatment, level: x}}\npopulations:",
            "line 26: 'treatment' has no level 'x'",
        ),
    ],
)
def test_a_mistake_is_named_with_its_line(refusal, old, new, expected):
    assert f"plan.yaml, {expected}" in refusal(old, new)


def test_mistakes_are_reported_together_in_order(refusal):
    lines = refusal("kind: binary", "kind: x", "mg: {type", "mg: {typ", "id: ID\n    access", "id: ID\n    acess")
    assert [line.split(":")[0] for line in lines.splitlines()] == [f"plan.yaml, line {n}" for n in (20, 22, 22, 34)]


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}, *a{n}]\n" for n in range(15))


@pytest.mark.parametrize(
    "text", ["", "- a", "a: &a [*a]", "a: &a {<<: *a}", "[" * 5000, ALIASES, "a: \x00", "a: 1\n---\nb: 2"]
)
def test_what_is_not_a_plan_is_refused(text):
    with pytest.raises(Fault, match=r"plan\.yaml, line \d+: "):
        engine.load_plan(text, "plan.yaml")
