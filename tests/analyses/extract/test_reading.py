import csv
import io
import random
import re
from datetime import date

import pandas as pd
import pytest

from analyses.blinding import Access
from analyses.extract.reading import TableRead, read_tables
from analyses.plan.load import load

PLAN = """
format: 1
trial: {title: Simulated}
tables:
  participants:
    id: PID
    columns:
      arm: {type: category, levels: [Placebo, Drug]}
      age: {source: Age, type: number, range: [18, 100]}
      died: {type: boolean, access: closed}
  visits:
    id: PID
    columns:
      seen: {type: date, range: [2020-01-01, 2030-01-01]}
  doses:
    id: PID
    access: sealed
  chart:
    columns:
      week: {type: number}
design:
  factors:
    treatment: {allocated: arm}
sections: []
"""
HEADER = "PID,arm,Age,died\n"
FILES = {
    "participants": HEADER + "01,Drug,40,N\n02,Placebo,50,Y\n",
    "visits": "PID,seen\n01,2021-04-03\n",
    "doses": "PID\n01\n",
    "chart": "week\n1\n",
}


@pytest.fixture(scope="module")
def plan():
    return load(PLAN, "plan.yaml", kinds={})


@pytest.fixture
def read(plan, tmp_path):
    def read(ceiling=Access.SEALED, cutoff=None, **files):
        for name, content in (FILES | files).items():
            path = tmp_path / f"{name}.csv"
            path.unlink(missing_ok=True)
            if content is not None:
                path.write_bytes(content.encode(errors="surrogateescape"))
        return read_tables(plan, tmp_path, ceiling, cutoff)

    return read


def found(reading):
    return {(problem.file, problem.place, problem.access, problem.blocks) for problem in reading.problems}


def test_a_clean_extract(read):
    reading = read()
    assert reading.problems == []
    assert reading.frames["participants"].to_dict("index") == {
        2: {"id": "01", "arm": "Drug", "age": 40, "died": False},
        3: {"id": "02", "arm": "Placebo", "age": 50, "died": True},
    }
    assert list(reading.frames["chart"]) == ["week"]
    assert TableRead("doses", "doses.csv", 1, Access.SEALED) in reading.tables


def test_tables_with_no_rows(read):
    reading = read(participants=HEADER, visits="PID,seen", doses="PID\n", cutoff=date(2021, 1, 1))
    assert reading.problems == []
    assert reading.frames["visits"].dtypes.astype(str).to_dict() == {"id": "str", "seen": "datetime64[s]"}


def test_every_problem_is_reported_at_once_with_its_access(read):
    reading = read(
        participants=HEADER + "01,Drug,old,N\n01,Drgu,101,maybe\n03,,40,N\n,Drug,40,N\n04,Drug\n",
        visits="PID,seen\n11,2019-12-31\n03,2021-04-04\n03,2021-04-03\n",
        doses="PID\n09\n",
        chart=None,
        cutoff=date(2021, 4, 3),
    )
    assert found(reading) == {
        ("participants.csv", "column 'Age', row 2", "open", True),
        ("participants.csv", "column 'Age', row 3", "open", False),
        ("participants.csv", "column 'PID', rows 2 and 3", "open", True),
        ("participants.csv", "column 'arm', row 3", "sealed", True),
        ("participants.csv", "column 'died', row 3", "closed", True),
        ("participants.csv", "column 'arm', row 4", "sealed", True),
        ("participants.csv", "column 'PID', row 5", "open", True),
        ("participants.csv", "row 6", "open", True),
        ("visits.csv", "column 'PID', row 2", "open", True),
        ("visits.csv", "column 'seen', row 2", "open", False),
        ("visits.csv", "column 'seen', row 3", "open", False),
        ("doses.csv", "column 'PID', row 2", "sealed", True),
        ("chart", "", "open", True),
    }
    assert reading.frames["participants"].loc[3, "age"] == 101


def test_a_message_gives_the_first_few_rows_and_counts_the_rest(read):
    (problem,) = read(chart="week\n" + "one\ntwo\n" * 4).problems
    assert str(problem).startswith(
        "chart.csv, column 'week', rows 2, 3, 4, 5, 6 and 3 more: Found 'one' and 'two'. Not"
    )


def test_missing_and_repeated_headers(read):
    missing, repeated = read(participants="PID,arm,AGE_,died,died,x,x\n01,Drug,40,N,N,,\n").problems
    assert missing.message == "The file has no such column. Did you mean 'AGE_'?"
    assert (repeated.place, repeated.access) == ("column 'died'", "closed")


def test_a_file_without_headers_is_not_quoted(read):
    reading = read(Access.OPEN, participants="01,Drug,40,Aged\n")
    assert [problem.message for problem in reading.problems] == ["The file has no such column."] * 2


def test_the_open_view_does_not_need_restricted_data_to_exist(read):
    reading = read(Access.OPEN, participants="PID,Age\n01,40\n", doses=None)
    assert reading.problems == []
    assert list(reading.frames) == ["participants", "visits", "chart"]
    assert list(reading.frames["participants"]) == ["id", "age"]


def test_a_row_with_no_id_blocks_those_who_may_see_what_it_holds(read):
    reading = read(participants=FILES["participants"] + ",,,\n,Drug,,\n")
    assert found(reading) == {
        ("participants.csv", "column 'PID', row 5", "sealed", True),
    }
    assert len(reading.frames["participants"]) == 2


@pytest.mark.parametrize("seed", range(20))
def test_restricted_values_change_nothing_open(read, seed):
    draw = random.Random(seed)
    hidden = ["", "", "Drug", "Y", "NA", "a,b;c", 'say "no"', "two\nlines", "\udce9", "\udc81", "\0", "Age"]
    shown = [(draw.choice(["01", "02", "é", ""]), draw.choice(["40", "7", "âgé", ""])) for _ in range(6)]

    def variant(ceiling):
        stream = io.StringIO()
        rows = [[pid, draw.choice(hidden), age, *draw.choices(hidden, k=2)] for pid, age in shown]
        csv.writer(stream).writerows([["PID", "arm", "Age", "died", "note"], *rows])
        return read(ceiling, participants=stream.getvalue(), doses=draw.choice([None, "PID\n99\n", '"']))

    first, second, unblinded = variant(Access.OPEN), variant(Access.OPEN), variant(Access.SEALED)
    assert first.problems == second.problems == [each for each in unblinded.problems if each.access is Access.OPEN]
    assert first.tables == second.tables
    pd.testing.assert_frame_equal(first.frames["participants"], second.frames["participants"])


def test_a_folder_that_is_not_there(plan, tmp_path):
    reading = read_tables(plan, tmp_path / "absent", Access.OPEN, None)
    assert [problem.file for problem in reading.problems] == ["participants", "visits", "chart"]


def test_the_reference_trials_read_cleanly(shared):
    frames = {}
    for path in shared.glob("trials/*/*.yaml"):
        text = re.split(r"^(?:models|sections):", path.read_text(encoding="utf-8"), flags=re.MULTILINE)[0]
        reading = read_tables(load(text + "sections: []", path.name, kinds={}), path.parent, Access.SEALED, None)
        assert reading.problems == [], path
        frames[path.parent.name] = reading.frames["participants"]
    assert frames["indo"].groupby("rx")["pancreatitis"].agg(["sum", "size"]).values.tolist() == [[52, 307], [27, 295]]
    assert frames["cgd"]["randomised"].min() == pd.Timestamp("1988-08-28")
    assert frames["cdisc"].loc[1, "first_dose"] == pd.Timestamp("2014-01-02")
    assert set(frames["ist"]["randomised"].dt.day) == {15}
