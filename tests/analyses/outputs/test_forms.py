from datetime import date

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
      site: {type: category}
      day: {type: date}
      back: {type: boolean}
  babies: {id: id, access: closed, columns: {weight: {type: number}}}
design: {site: site, factors: {drug: {allocated: arm}}}
populations: {south: {where: site = 'South'}}
sections: [{title: All, open: true, outputs: [{id: returns, kind: forms, forms: [%s], %s}]}]
"""
HEADER = "id,arm,site,day,back\n"
PEOPLE = f"""{HEADER}1,Usual,North,2024-01-01,1
2,Usual,North,2024-01-01,0
3,Novel,South,2024-03-01,
4,Novel,South,2024-03-30,1
5,Novel,,,0
"""
VISIT = "{id: visit, due: day + 28 <= cutoff, received: back, overdue: day + 56 <= cutoff}"
BIRTH = "{id: birth, table: babies, received: weight is not null, open: false}"


@pytest.fixture
def forms(run):
    def forms(*listed, options="", participants=PEOPLE, babies="id,weight\n4,3000\n1,2500\n4,\n", **rest):
        plan = PLAN % (", ".join(listed), options)
        return run(plan, participants=participants, babies=babies, cutoff=date(2024, 4, 1), **rest)

    return forms


def counts(ran, form, group="Overall", subgroup=""):
    return {row.statistic: row.value for row in ran.rows(variable=form, group=group, subgroup=subgroup)}


def test_a_form_that_comes_early_does_not_raise_the_return_rate(forms):
    expected = {"due": 3, "received": 1, "outstanding": 2, "overdue": 1, "early": 1, "proportion": 1 / 3}
    assert counts(forms(VISIT), "visit") == expected


def test_by_arm_by_site_and_in_all(forms):
    ran = forms(VISIT, BIRTH)
    assert counts(ran, "birth", "Novel")["proportion"] == 0.5
    assert counts(ran, "visit", subgroup="site=North")["overdue"] == 1
    assert counts(ran, "visit", subgroup="site=")["proportion"] == "not estimable"
    assert (counts(ran, "")["due"], counts(ran, "")["received"]) == (6, 3)
    assert "3/6 (50.0%)" in ran.html


def test_within_a_population(forms):
    ran = forms(BIRTH, options="population: south")
    assert (counts(ran, "birth", "Novel")["due"], counts(ran, "birth", "Usual")["due"]) == (2, 0)


def test_the_open_report_has_neither_arms_nor_closed_forms(forms):
    ran = forms(VISIT, BIRTH, view=View.OPEN)
    assert {(row.variable, row.group) for row in ran.rows()} == {("visit", "Overall"), ("", "Overall")}
    assert counts(ran, "")["due"] == 3


def test_no_participants(forms):
    assert counts(forms(VISIT, BIRTH, participants=HEADER, babies="id,weight\n"), "")["due"] == 0


def test_faults(forms):
    with pytest.raises(Fault, match="Another form has the id"):
        forms(VISIT, VISIT)
    with pytest.raises(Fault, match="which is closed"):
        forms(BIRTH.replace(", open: false", ""))
