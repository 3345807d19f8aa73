import pytest

from analyses.blinding import View
from analyses.problems import Fault

PEOPLE = "id,due,done,well\n1,Y,Y,Y\n2,Y,Y,N\n3,Y,,N\n4,N,N,N\n"
SITES = "months\n1.5\n0.5\n"


def judge(run, *criteria, view=View.UNBLINDED):
    listed = ", ".join(f"{{id: c{number}, {each}}}" for number, each in enumerate(criteria))
    plan = f"""
        format: 1
        trial: {{title: Test}}
        tables:
          participants:
            id: id
            columns: {{due: {{type: boolean}}, done: {{type: boolean}}, well: {{type: boolean, access: closed}}}}
          sites: {{columns: {{months: {{type: number}}}}}}
        sections: [{{title: Pilot, open: true, outputs: [{{id: pilot, kind: criteria, criteria: [{listed}]}}]}}]
        """
    return run(plan, view, participants=PEOPLE, sites=SITES)


@pytest.mark.parametrize(
    ("criterion", "value", "verdict"),
    [
        ("where: due, green: '>= 3'", 3, "green"),
        ("where: due, green: '> 3'", 3, "red"),
        ("where: due, proportion: done, green: '>= 75%', amber: '>= 50%'", 2 / 3, "amber"),
        ("proportion: not done, green: '< 10%', amber: '<= 0.25'", 0.25, "amber"),
        ("per: {table: sites, total: months}, green: '>= 3', amber: '>= 2.5'", 2, "red"),
        ("table: sites, total: months, per: {where: months > 1}, green: '>= 2'", 2, "green"),
        ("where: 'false', proportion: done, green: '< 10%'", "not estimable", "not assessable"),
    ],
)
def test_figures_and_verdicts(run, criterion, value, verdict):
    ran = judge(run, criterion)
    assert (ran.value("observed"), ran.value("verdict", variable="c0")) == (value, verdict)


def test_rounding_never_contradicts_the_verdict(run):
    html = judge(run, "where: due, proportion: done, green: '>= 66.7%'").html
    assert "66.67%" in html
    assert "Red: not met" in html


def test_a_closed_criterion_does_not_reach_the_open_verdict(run):
    criteria = ("green: '>= 4'", "proportion: well, green: '>= 50%', open: false")
    assert judge(run, *criteria).value("verdict", variable="") == "red"
    assert judge(run, *criteria, view=View.OPEN).value("verdict", variable="") == "green"


@pytest.mark.parametrize(
    ("criterion", "message"),
    [
        ("proportion: done, green: '>= 75'", "Write a percentage with its sign"),
        ("green: '>= 3', amber: '>= 4'", "easier to meet"),
        ("green: '>= 3', amber: '< 3'", "the same way"),
        ("per: {where: well}, green: '> 1'", "which is closed"),
    ],
)
def test_a_faulty_criterion_is_explained(run, criterion, message):
    with pytest.raises(Fault, match=message):
        judge(run, criterion)
