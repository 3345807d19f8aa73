from datetime import date

import pandas as pd
import pytest

from analyses import engine, limits
from analyses.blinding import Access, View
from analyses.extract import sandbox, views
from analyses.problems import Fault

PLAN = """\
format: 1
trial: {title: Simulated trial}
tables:
  participants:
    id: id
    columns:
      age: {type: number}
      sex: {type: category, levels: {F: Female, M: Male}}
      joined: {type: date}
      kit: {type: text, access: sealed}
    derive:
      twice: {sql: half * 4, type: number}
      half: {sql: age / 2, type: number}
  visits:
    id: id
    columns:
      seen: {type: date}
      age: {type: number}
    derive:
      counted: {sql: "true", type: boolean}
sections: []
"""


@pytest.fixture
def derived(tmp_path):
    (tmp_path / "participants.csv").write_text(
        "id,age,sex,joined,kit\n1,30,F,2024-01-10,K7\n2,,M,2024-02-01,K8\n3,0,,,K9\n"
    )
    (tmp_path / "visits.csv").write_text("id,seen,age\n2,2024-02-11,5\n1,2024-01-15,6\n1,2024-01-12,7\n")

    def derive(sql, kind="number", table="participants", cutoff=date(2024, 3, 1), more=""):
        anchor = "      twice:" if table == "participants" else "      counted:"
        text = PLAN.replace(anchor, f'      new: {{type: {kind}, sql: "{sql}"{more}}}\n{anchor}')
        data = views.cut(engine.load_plan(text, "plan.yaml"), tmp_path, View.UNBLINDED, cutoff)
        return [None if pd.isna(value) else value for value in data.tables[table]["new"]]

    return derive


@pytest.mark.parametrize(
    ("sql", "kind", "expected"),
    [
        ("twice", "number", [60, None, 0]),
        ("60 / age", "number", [2, None, None]),
        ("60 / age > 5", "boolean", [False, None, None]),
        ("0.3", "number", [0.3] * 3),
        ("null", "date", [None] * 3),
        ("sex = 'Female'", "boolean", [True, False, None]),
        ("sex", "text", ["Female", "Male", None]),
        ("age", "category", ["30", None, "0"]),
        ("cutoff - joined", "number", [51, 29, None]),
        ("joined + interval 1 month", "date", [pd.Timestamp("2024-02-10"), pd.Timestamp("2024-03-01"), None]),
        ("select count(*) from visits v where v.id = participants.id", "number", [2, 1, 0]),
        ("select min(seen) - joined from visits where visits.id = participants.id;", "number", [2, 10, None]),
        ("select max(age) from participants p where p.id <> participants.id", "number", [0, 30, 30]),
    ],
)
def test_sql_follows_sqls_rules(derived, sql, kind, expected):
    assert derived(sql, kind) == expected


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("seen - participants.joined", [10, 5, 2]),
        ("seen - joined", [10, 5, 2]),
        ("age + participants.age", [None, 36, 37]),
        ("row_number() over (partition by id order by seen)", [1, 2, 1]),
        ("select count(*) from visits v where v.id = visits.id and v.seen > participants.joined + 3", [1, 1, 1]),
        ("select p.age from participants p where p.id = visits.id", [None, 30, 30]),
    ],
)
def test_any_table_sees_its_participants(derived, sql, expected):
    assert derived(sql, table="visits") == expected


@pytest.mark.parametrize(
    ("sql", "kind", "more", "expected"),
    [
        ("age", "boolean", "", "It must give a boolean"),
        ("sex", "category", ", levels: [Female]", "It gives 'Male', which its `levels` do not list"),
        ("select age from visits", "number", "", "More than one row"),
        ("unnest([1, 2])", "number", "", "exactly one value for each row"),
        ("sex + 1", "number", "", "No function matches"),
    ],
)
def test_a_derivation_that_fails_gives_its_line(derived, sql, kind, more, expected):
    with pytest.raises(Fault, match=r"plan\.yaml, line 12: 'new' cannot be derived") as raised:
        derived(sql, kind, more=more)
    assert expected in str(raised.value)


def test_an_error_that_quotes_sealed_data_is_sealed(derived):
    with pytest.raises(Fault, match="K7") as raised:
        derived("kit::int")
    assert [problem.access for problem in raised.value.problems] == [Access.SEALED]


def test_a_missing_cutoff_is_not_taken_as_a_missing_value(derived):
    with pytest.raises(Fault, match="--cutoff"):
        derived("cutoff - joined", cutoff=None)


def test_endless_sql_is_stopped_and_the_next_query_runs(derived, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(limits, "SQL_SECONDS", 0.5)
        with pytest.raises(Fault, match=r"took more than 0\.5 seconds"):
            derived("select sum(sin(range)) from range(1000000000000)")
    assert derived("1") == [1, 1, 1]


@pytest.mark.parametrize("sql", ["select * from read_text('{}')", "set enable_external_access = true"])
def test_the_database_is_locked_whatever_reaches_it(tmp_path, sql):
    (tmp_path / "note.txt").write_text("private")
    with pytest.raises(sandbox.QueryError, match=r"disabled|locked"):
        sandbox.query(sql.format(tmp_path / "note.txt"), [])


def test_sql_that_needs_too_much_memory_is_refused(derived, monkeypatch):
    sandbox.stop_idle()
    with monkeypatch.context() as patch:
        patch.setattr(limits, "SQL_MEMORY", 600 * limits.MB)
        with pytest.raises(Fault, match=r"line 12: .* the 600 MB of memory that SQL is allowed"):
            derived("select median(range) from range(1000000000)")
    assert derived("1") == [1, 1, 1]


def test_a_limit_is_waited_for_only_once(derived, monkeypatch):
    monkeypatch.setattr(limits, "SQL_SECONDS", 0.5)
    endless = "select sum(sin(range)) from range(1000000000000)"
    with pytest.raises(Fault) as raised:
        derived(endless, more=f'}}\n      again: {{type: number, sql: "{endless}"')
    assert len(raised.value.problems) == 1
