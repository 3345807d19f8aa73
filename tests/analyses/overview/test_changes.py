from datetime import date

import pytest

from analyses.blinding import View
from analyses.display.blocks import Heading, Line, Table
from analyses.display.numbers import numbers
from analyses.overview import since
from analyses.overview.previous import beside
from tests.analyses.overview.monitored import CUTOFF, EVENTS, PLAN, people, said, titled

LATER = "id,day,term,grade\n0,2024-02-01,Rash,3\n75,2024-02-03,Fever,3\n76,2024-07-03,Fever,1\n77,2024-07-04,Fever,1\n"


@pytest.fixture
def first(run):
    return run(PLAN, cutoff=CUTOFF, participants=people(), events=EVENTS).results


@pytest.fixture
def second(run):
    def second(plan=PLAN, view=View.UNBLINDED):
        return run(plan, view, date(2024, 12, 31), participants=people(active=(50, 100)), events=LATER).results

    return second


def output(results, name):
    return next(each for each in results.outputs if each.id == name)


def test_previous_values_follow_their_row_when_the_order_changes(first, second):
    current = second()
    lines = output(since(current, [first]), "harms").blocks[0].lines
    assert [(line.cells[0], str(line.previous[1])) for line in lines[1:]] == [("Fever", "0"), ("Rash", "2 (2.9%)")]
    assert not any(line.previous for line in output(current, "harms").blocks[0].lines)


def test_columns_are_matched_by_name_and_rows_by_their_parents():
    def table(labels, rows):
        lines = [
            Line(cells=[name, *(numbers("{}", n) for n in counts)], indent=indent) for name, indent, *counts in rows
        ]
        return Table(columns=[Heading(label=label) for label in ["", *labels]], lines=lines)

    old = table("AB", [("Age", 0, 1, 2), ("Missing", 1, 3, 4), ("Twice", 0, 5, 6), ("Twice", 0, 7, 8)])
    new = table(
        "BA", [("Sex", 0, 0, 0), ("Missing", 1, 0, 0), ("Age", 0, 0, 0), ("Missing", 1, 0, 0), ("Twice", 0, 0, 0)]
    )
    found = [[str(cell) for cell in line.previous.values()] for line in beside(new, old).lines]
    assert found == [[], [], ["2", "1"], ["4", "3"], []]


def test_a_listing_marks_new_and_changed_rows_and_counts_those_gone(first, second):
    compared = since(second(), [first])
    (table,) = output(compared, "listed").blocks
    assert [line.change for line in table.lines] == ["changed", "", "new", "new"]
    assert [str(cell) for cell in table.lines[0].previous.values()] == ["1"]
    assert table.footnotes[-1].endswith("no longer listed: 1.")
    assert [str(cell) for cell in titled(compared.front[1], "Listed").lines[0].cells[1:]] == ["4", "2", "1", "1"]


def test_the_main_estimates_are_shown_at_each_meeting(first, second):
    page = since(second(), [first]).front[1]
    assert [str(cell) for cell in titled(page, "Progress").lines[0].cells] == ["Participants", "150", "170", "+20"]
    lines = titled(page, "Relapse, at each").lines
    assert [line.cells[0] for line in lines] == ["30 Jun 2024", "31 Dec 2024"]
    assert [line.interval.value for line in lines] == pytest.approx([0.6 / 0.8, 0.5 / 0.8])
    assert [line.interval.value for line in titled(page, "Benefit").lines[1:3]] == pytest.approx([-0.2, -0.3])


def test_an_amended_definition_is_not_compared_but_a_new_title_is(first, second):
    plan = PLAN.replace("sql: y,", "sql: not y,").replace("id: harms,", "id: harms, title: Harms,")
    compared = since(second(plan), [first])
    assert not any(line.previous for line in output(compared, "primary").blocks[0].lines)
    assert output(compared, "harms").blocks[0].lines[0].previous
    assert "so not compared: 2.1, 2.2." in said(compared.front[1])
    assert not [block for block in compared.front[1].blocks if getattr(block, "title", "").startswith("Relapse")]


def test_views_are_never_compared(first, second):
    with pytest.raises(ValueError, match="one view only"):
        since(second(view=View.OPEN), [first])


def test_a_first_meeting_has_nothing_to_compare(first):
    assert since(first, []) == first
