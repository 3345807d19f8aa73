import pytest

from analyses.blinding import View
from analyses.problems import Fault
from tests.analyses.outputs.with_events import EVENTS, FACTORIAL, TWO_ARMS, plan, tables


@pytest.fixture
def listed(run):
    def listed(options, table="events", design=TWO_ARMS, view=View.UNBLINDED, **changes):
        ran = run(
            plan(f"{{id: l, kind: listing, table: {table}, {options}}}", design=design), view, **tables(**changes)
        )
        return ran.results.outputs[0].blocks[0]

    return listed


def cells(table):
    return [[str(cell) for cell in line.cells] for line in table.lines]


def headings(table):
    return [column.label for column in table.columns]


def test_id_arm_and_columns_of_the_row_and_its_participant(listed):
    table = listed("columns: [onset, {column: term, label: Event}, years], where: serious, population: received")
    assert headings(table) == ["Participant", "Arm, as received", "Onset", "Event", "Years"]
    assert cells(table) == [
        ["1", "A", "15 Jan 2024", "Nausea", "1.0"],
        ["6", "B", "1 Mar 2024", "Rash", "0.5"],
        ["9", "A", "1 May 2024", "Nausea", "–"],
    ]


def test_a_factorial_trial_has_an_arm_for_each_factor(listed):
    assert cells(listed("columns: term", design=FACTORIAL))[0] == ["1", "A", "X", "Nausea"]


def test_ids_sort_by_size(listed):
    assert [row[0] for row in cells(listed("columns: years", "participants"))][-3:] == ["7", "9", "10"]


def test_missing_values_sort_last_either_way(listed):
    days = [row[-1] for row in cells(listed("columns: days, sort: {column: days, descending: true}"))]
    assert (days[:3], days[-1]) == (["100.0", "10.0", "9.0"], "–")


def test_by_arm_comes_before_the_sort(listed):
    table = listed("columns: onset, where: serious, population: received, sort_by_arm: true, sort: onset")
    assert [row[0] for row in cells(table)] == ["1", "9", "6"]


def test_the_open_view_has_no_arm_and_no_trace_of_the_files_order(listed):
    options = "open: true, sort_by_arm: true, columns: [onset, term, {column: cause, open: false}]"
    _, header, *rows = EVENTS.splitlines()
    table = listed(options, view=View.OPEN)
    assert headings(table) == ["Participant", "Onset", "Term"]
    assert table == listed(options, view=View.OPEN, events="\n".join([header, *reversed(rows)]))


@pytest.mark.parametrize("options", ["columns: arm", "columns: term, sort: arm", "columns: term, key: cause"])
def test_an_open_listing_cannot_use_a_restricted_column(listed, options):
    with pytest.raises(Fault, match="is in the open report"):
        listed(f"open: true, {options}")


def test_identities_are_unique_and_outlast_new_and_corrected_rows(listed):
    later = EVENTS.replace("6,Skin,Rash", "6,Skin,Hives") + "1,Gut,Colic,Mild,0,2024-01-01,1,1,Drug\n"
    before, after = (
        {line.identity: line.cells for line in listed("columns: [term, onset], sort: term", events=each).lines}
        for each in (EVENTS, later)
    )
    assert (len(before), len(after)) == (10, 11)
    assert after.keys() - before.keys() == {'["1", "2024-01-01", 1]'}
    assert [identity for identity in before if before[identity] != after[identity]] == ['["6", "2024-03-01", 1]']


def test_the_plan_can_name_the_key(listed):
    assert listed("columns: onset, key: baby").lines[1].identity == '["1", "2", 1]'


def test_no_rows(listed):
    assert listed("columns: term, where: days < 0").text == "There is nothing to list. Restricted to: “Days” < 0."


def test_columns_with_no_values(listed):
    events = EVENTS.splitlines()[1] + "\n1,,,,,,,,"
    assert cells(listed("columns: [organ, term, grade, serious, onset, days]", events=events)) == [["1", "A", *"–" * 6]]
