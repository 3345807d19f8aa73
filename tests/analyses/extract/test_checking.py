"""The plan's rules, the query list, and the comparison with an earlier extract."""

import csv
import io
import tempfile
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyses import engine
from analyses.blinding import Access, View
from analyses.problems import Fault

PLAN = engine.load_plan(
    """
format: 1
trial: {title: Simulated trial, simulated: true}
tables:
  participants:
    id: ID
    columns:
      age: {type: number, source: Age, range: [18, 60]}
      joined: {type: date}
      dose: {type: number, access: sealed}
    derive:
      months: {sql: age * 12, type: number, range: [0, 1000]}
  visits:
    id: ID
    columns:
      seen: {type: date}
      room: {type: category}
      score: {type: number, access: closed}
      kit: {type: text, access: sealed}
checks:
  - {table: visits, require: seen >= joined, message: Seen before joining.}
  - {table: visits, require: score < 10, message: Off the scale., severity: error}
  - {require: dose < 5, message: Overdose.}
sections: []
""",
    "plan.yaml",
)
PEOPLE = "ID,Age,joined,dose\nA,30,2024-01-10,1\nB,,2024-02-01,2\nC,40,,3\n"
VISITS = "ID,seen,room,score,kit\nA,2024-01-15,x,1,k\nA,2024-02-15,y,2,k\nB,2024-02-11,x,,k\nC,2020-01-01,x,3,k\n"


def written(folder, participants=PEOPLE, visits=VISITS):
    folder.mkdir(exist_ok=True)
    for name, text in {"participants": participants, "visits": visits}.items():
        if text:
            (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def queries(problems, *fields):
    return [tuple(line[field] for field in fields) for line in csv.DictReader(io.StringIO(engine.query_list(problems)))]


def test_a_rule_passes_a_row_that_it_cannot_judge(tmp_path):
    assert engine.check_extract(PLAN, written(tmp_path), None).problems == []


def test_every_problem_is_found_at_once_with_its_row_participant_and_value(tmp_path):
    people = "ID,Age,joined,dose\nA,99,2024-01-20,9\nB,,2025-02-01,2\nC,40,,3\n"
    folder = written(tmp_path, people, VISITS.replace("x,3", "x,=1+1"))
    problems = engine.check_extract(PLAN, folder, date(2024, 6, 1)).problems
    assert queries(problems, "severity", "file", "row", "column", "participant", "value", "access") == [
        ("warning", "participants.csv", "2", "Age", "A", "99", "open"),
        ("warning", "participants.csv", "3", "joined", "B", "2025-02-01", "open"),
        ("error", "visits.csv", "5", "score", "C", "'=1+1", "closed"),
        ("warning", "participants.csv", "2", "months", "A", "1188", "open"),
        ("warning", "visits.csv", "2", "seen", "A", "2024-01-15", "open"),
        ("warning", "visits.csv", "4", "seen", "B", "2024-02-11", "open"),
        ("warning", "participants.csv", "2", "dose", "A", "9", "sealed"),
    ]


def test_a_rule_blocks_only_the_views_that_can_see_it(tmp_path):
    folder = written(tmp_path, visits=VISITS.replace("x,3", "x,30"))
    assert engine.run(PLAN, folder, View.OPEN).warnings == []
    with pytest.raises(Fault, match=r"visits\.csv, row 5: Off the scale\."):
        engine.run(PLAN, folder, View.UNBLINDED)


def test_the_query_list_is_complete_while_what_is_stored_stays_small(tmp_path):
    people = PEOPLE + "".join(f"P{n},{61 + n / 1000},,1\n" for n in range(3000))
    (problem,) = engine.check_extract(PLAN, written(tmp_path, people), None).problems
    assert queries([problem], "row", "participant") == [(str(n + 5), f"P{n}") for n in range(3000)]
    assert problem.count == 3000
    assert len(problem.model_dump_json()) < 400


def changes(tmp_path, **later):
    return engine.compare_extracts(PLAN, written(tmp_path / "earlier"), written(tmp_path / "later", **later))


def test_order_spelling_and_blanks_filled_in_are_no_change(tmp_path):
    header, *rows = VISITS.replace("x,,", "x,7,").replace("x,1,", "x,1.0,").splitlines()
    assert changes(tmp_path, participants=PEOPLE.replace("B,,", "B,50,"), visits="\n".join([header, *rows[::-1]])) == []


def test_changes_are_told_by_column_and_participant(tmp_path):
    found = changes(
        tmp_path,
        participants="ID,Age,joined\nA,31,\nB,old,2024-02-01\nD,20,\n",
        visits="ID,seen,room,score,kit\nA,2024-03-15,z,5,k\nA,2024-02-15,y,4,k\nA,2024-01-15,x,1,k\nB,2024-02-11,x,,k\n",
    )
    assert [(each.kind, each.column, each.ids, each.values, each.access) for each in found] == [
        ("column missing", "dose", (), (), "sealed"),
        ("participants added", "", ("D",), (), "open"),
        ("participants gone", "", ("C",), (), "open"),
        ("values changed", "Age", ("A",), ("from 30 to 31",), "open"),
        ("values changed", "joined", ("A",), ("from 2024-01-10 to blank",), "open"),
        ("rows added", "", ("A",), (), "open"),
        ("rows gone", "", ("C",), (), "open"),
        ("values changed", "score", ("A",), ("from 2 to 4",), "closed"),
    ]
    assert str(found[-1]) == "visits.csv, column 'score': 1 value changed, for 'A'."


def test_a_value_that_cannot_be_read_is_not_taken_as_removed(tmp_path):
    assert changes(tmp_path, participants=PEOPLE.replace("A,30", "A,thirty")) == []


def test_a_table_that_either_extract_lacks_is_not_passed_over(tmp_path):
    assert [each.kind for each in changes(tmp_path, visits="")] == ["table missing"]
    assert [each.kind for each in engine.compare_extracts(PLAN, tmp_path / "later", tmp_path / "earlier")] == [
        "not compared"
    ]


def columns(**choices):
    return st.fixed_dictionaries(
        {name: st.lists(st.sampled_from(each), min_size=4, max_size=4) for name, each in choices.items()}
    )


DAYS, NUMBERS = ["", "2024-01-01", "2024-02-01"], ["", "1", "2", "70", "bad"]
OPEN = columns(ID=["A", "A", "B", "C"], Age=NUMBERS, joined=DAYS, seen=DAYS, room=["", "x", "y"])
CLOSED = columns(score=NUMBERS)
SEALED = columns(dose=NUMBERS, kit=["", "k", "j"]) | st.just({})


def told(reader, *extracts):
    with tempfile.TemporaryDirectory() as name:
        folders = [Path(name, "earlier"), Path(name, "later")]
        for folder, values in zip(folders, extracts, strict=True):
            visits = pd.DataFrame(values)
            written(folder, visits.assign(ID=list("ABCD")).to_csv(index=False), visits.to_csv(index=False))
        found = [*engine.check_extract(PLAN, folders[1], None).problems, *engine.compare_extracts(PLAN, *folders)]
    return [each for each in found if reader.covers(each.access)]


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.tuples(OPEN, OPEN), st.tuples(*[CLOSED] * 4), st.tuples(*[SEALED] * 4))
def test_what_a_reader_is_told_does_not_depend_on_what_they_may_not_see(shown, closed, sealed):
    def extracts(scores, secrets):
        return [shown[n] | scores[n] | secrets[n] for n in range(2)]

    seen = told(Access.CLOSED, *extracts(closed[:2], sealed[:2]))
    assert seen == told(Access.CLOSED, *extracts(closed[:2], sealed[2:]))
    assert [each for each in seen if each.access is Access.OPEN] == told(Access.OPEN, *extracts(closed[2:], sealed[2:]))
