import pytest

from analyses import engine
from analyses.blinding import View

PLAN = """\
format: 1
trial: {title: A simulated trial}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [Control, Active]}
      age: {type: number}
      score: {type: number, access: closed}
      dose: {type: number, access: sealed}
design:
  factors:
    treatment: {allocated: arm}
sections:
  - title: Everything
    outputs:
      - {id: ages, kind: summary, variables: [age], open: true}
      - {id: partly, kind: summary, variables: [age, {column: score, open: false}], open: true}
      - {id: unmarked, kind: summary, variables: [age]}
      - {id: trimmed, kind: summary, variables: [score, dose]}
      - {id: doses, kind: summary, variables: [dose]}
"""


@pytest.fixture
def plan():
    return engine.load_plan(PLAN, "plan.yaml")


def test_each_output_has_its_line_and_its_reasons(plan):
    ages, partly, unmarked, trimmed, doses = engine.readership(plan)
    assert (ages.line, ages.views[View.OPEN]) == (17, ("pooled", ""))
    assert "open: false" in partly.views[View.OPEN].note
    assert unmarked.views[View.OPEN] == ("withheld", "Not marked open.")
    assert "'score', which is closed" in trimmed.views[View.OPEN].note
    assert "Left out of the coded report" in trimmed.views[View.CODED].note
    assert "'dose', which is sealed" in doses.views[View.CODED].note


@pytest.mark.parametrize("view", View)
def test_it_foretells_what_a_run_shows(plan, view, tmp_path):
    (tmp_path / "participants.csv").write_text("id,arm,age,score,dose\n1,Control,40,1,0\n2,Active,50,2,5\n")
    shown = [output.number for output in engine.run(plan, tmp_path, view).outputs if not output.withheld]
    assert shown == [each.number for each in engine.readership(plan) if each.views[view].extent != "withheld"]
