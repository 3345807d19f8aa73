import pytest

from analyses import engine
from analyses.code import Code
from analyses.problems import Fault


def plan(levels="{P: Placebo, A: Active}", factors="{treatment: {allocated: arm}}"):
    columns = f"{{arm: {{type: category, levels: {levels}}}, x: {{type: boolean}}, y: {{type: boolean}}}}"
    tables = f"{{participants: {{id: id, columns: {columns}}}}}"
    text = f"{{format: 1, trial: {{title: T}}, tables: {tables}, design: {{factors: {factors}}}, sections: []}}"
    return engine.load_plan(text, "plan.yaml")


def test_either_arm_may_be_group_a():
    drawn_for = plan()
    assert {engine.draw_code(drawn_for).meanings()[0] for _ in range(60)} == {
        ("Group A", "Placebo"),
        ("Group A", "Active"),
    }


@pytest.mark.parametrize(
    ("levels", "placebo"),
    [("{A: Active, P: Placebo}", "Placebo"), ("{A: Drug, P: Control}", "Control"), ("[Active, Placebo]", "Placebo")],
)
def test_the_key_outlasts_an_amendment(levels, placebo):
    code = Code.model_validate_json(engine.draw_code(plan()).model_dump_json())
    groups = code.groups(plan(levels, "{renamed: {allocated: arm}}"))["renamed"]
    assert (groups[placebo], "Placebo") in code.meanings()
    assert list(groups.values()) == ["Group A", "Group B"]


@pytest.mark.parametrize("levels", ["[Control, Drug]", "{P: Active, A: Placebo}", "{P: Placebo, A: Active, H: High}"])
def test_a_key_that_does_not_fit_is_a_fault(levels):
    with pytest.raises(Fault, match="does not fit this plan's arms"):
        engine.draw_code(plan()).groups(plan(levels))


def test_factors_with_the_same_levels_are_known_by_their_columns():
    code = engine.draw_code(plan(factors="{one: {allocated: x}, two: {allocated: y}}"))
    groups = code.groups(plan(factors="{one: {allocated: y}, two: {allocated: x}}"))
    assert [(name, *own.values()) for name, own in groups.items()] == [
        ("two", "Group A", "Group B"),
        ("one", "Group C", "Group D"),
    ]
    assert (groups["two"]["Yes"], "one: Yes") in code.meanings()


def test_a_key_cannot_name_its_own_groups():
    with pytest.raises(ValueError, match="Group A, Group B"):
        Code.model_validate_json(engine.draw_code(plan()).model_dump_json().replace("Group A", "Control"))


def test_unequal_allocation_makes_coding_pointless():
    assert engine.coding_advice(plan()) == []
    (advice,) = engine.coding_advice(plan(factors="{treatment: {allocated: arm, ratio: [1, 2]}}"))
    assert "1:2" in advice
    assert "Placebo" not in advice
    with pytest.raises(Fault, match="one number for each of: Placebo, Active"):
        plan(factors="{treatment: {allocated: arm, ratio: [2]}}")
