import pytest

from analyses.blinding import View
from analyses.problems import Fault

HEADER = "id,arm,got,consent,eligible,complied\n"
PEOPLE = HEADER + "1,A,A,Y,Y,Y\n2,A,B,Y,N,N\n3,A,,N,N,Y\n4,B,B,Y,Y,\n5,B,B,Y,Y,Y\n"
REASONS = "reasons: {Ineligible: not eligible, Did not comply: not complied}"


def plan(populations):
    return f"""
        format: 1
        trial: {{title: Test}}
        tables:
          participants:
            id: id
            columns:
              arm: {{type: category, levels: [A, B]}}
              got: {{type: category, levels: [A, B]}}
              consent: {{type: boolean}}
              eligible: {{type: boolean}}
              complied: {{type: boolean, access: closed}}
        design: {{factors: {{treatment: {{allocated: arm, received: got}}}}}}
        populations:
          itt: {{where: consent}}
          safety: {{where: consent, arm: received}}
          pp: {{where: consent and eligible and complied}}
        sections: [{{title: Sets, open: true, outputs: [{{id: p, kind: populations, populations: [{populations}]}}]}}]
        """


def test_every_reason_that_applies_is_counted_within_the_parent(run):
    ran = run(plan(f"{{population: pp, within: itt, open: false, {REASONS}}}"), participants=PEOPLE)
    excluded = {row.level: row.value for row in ran.rows(statistic="excluded", group="Overall")}
    assert excluded == {"": 2, "Ineligible": 1, "Did not comply": 1}
    assert ran.value("unexplained", group="Overall") == 1
    assert ran.value("proportion", group="A") == 0.5
    assert "every reason that applies" in ran.html


def test_a_population_as_received_is_counted_both_ways(run):
    ran = run(plan("safety"), participants=PEOPLE)
    assert [ran.value(name, group="B") for name in ("included", "n")] == [2, 3]


def test_someone_included_despite_a_reason_brings_a_caution(run):
    ran = run(plan("{population: itt, reasons: {Ineligible: not eligible}}"), participants=PEOPLE)
    assert "includes 1 to whom" in ran.html


def test_a_closed_population_stays_out_of_the_open_report(run):
    ran = run(plan("itt, safety, {population: pp, open: false}"), View.OPEN, participants=PEOPLE)
    assert {(row.variable, row.group) for row in ran.rows()} == {("itt", "Overall"), ("safety", "Overall")}


@pytest.mark.parametrize("entry", ["pp", f"{{population: itt, {REASONS}}}", "{population: itt, within: pp}"])
def test_closed_data_in_an_open_entry_is_refused(run, entry):
    with pytest.raises(Fault, match="which is closed"):
        run(plan(entry), participants=PEOPLE)


def test_an_empty_arm(run):
    ran = run(plan("itt"), participants=HEADER + "1,A,A,N,Y,Y\n")
    assert [ran.value("proportion", group=arm) for arm in "AB"] == [0, "not estimable"]
