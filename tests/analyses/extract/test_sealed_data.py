import pandas as pd
import pyreadstat
import pytest

from analyses.extract.readers import records
from analyses.extract.sealed_data import holds_sealed_data
from tests.analyses.extract.writing import WRITERS, plan_of, workbook, zipped

PLAN = plan_of(
    "participants: {id: pid, columns: {arm: {type: category, levels: {'1': Placebo, '2': Drug}}, age: {type: number}, "
    "wish: {type: text}, kit: {type: text, access: sealed}}}, "
    "infusions: {id: pid, access: sealed, columns: {rate: {type: number}}}"
)
BLINDED = "pid,age,wish,sex\n1,40,Drug,1\n2,50,Placebo,2\n3,60,Drug,2\n"
ARMS = "subject,TRT01P\n1,DRUG\n2,Placebo\n3,Placebo\n"
UPLOADS = {
    "blinded": ({}, False),
    "blank sealed columns": ({"participants.csv": "pid,age,arm,kit\n1,40,,NA\n"}, False),
    "a sealed table with no rows": ({"infusions.csv": "pid,rate\n"}, False),
    "a list of the arms": ({"arms.csv": "code,name\n1,Placebo\n2,Drug\n"}, False),
    "a dictionary": ({"dictionary.csv": 'field,choices\narm,"1, Placebo | 2, Drug"\nage,\nwish,\n'}, False),
    "the words among others": ({"causes.csv": "pid,cause\n1,Drug\n2,Placebo\n3,Drug\n4,Fall\n"}, False),
    "a sealed header in another sense": ({"stock.csv": "pid,kit,shelf\n1,swabs,A\n"}, False),
    "a damaged file": ({"old.xlsx": "PK damaged"}, False),
    "a sealed column": ({"participants.csv": "pid,age,KIT\n1,40,K7\n"}, True),
    "a sealed table": ({"infusions.csv": "pid,rate\n1,5\n"}, True),
    "an allocation file": ({"Allocation.pdf": ""}, True),
    "an undeclared file": ({"list.csv": ARMS}, True),
    "an undeclared column": ({"participants.csv": "pid,age,group\n1,40,Drug\n2,50,Placebo\n3,60,Drug\n"}, True),
    "codes under the arm's header": ({"list.csv": "pid,Arm\n1,1\n2,2\n3,2\n"}, True),
    "a spare copy": ({"participants (old).csv": "pid,age,wish,kit\n1,40,,K7\n"}, True),
}


@pytest.mark.parametrize("in_zip", [False, True])
@pytest.mark.parametrize(("files", "sealed"), UPLOADS.values(), ids=UPLOADS)
def test_what_counts_as_sealed_data(tmp_path, files, sealed, in_zip):
    files = {"participants.csv": BLINDED} | files
    if in_zip:
        zipped(tmp_path / "export.zip", {f"March/{name}": text for name, text in files.items()})
    for name, text in {} if in_zip else files.items():
        (tmp_path / name).write_text(text)
    assert holds_sealed_data(PLAN, tmp_path) is sealed


@pytest.mark.parametrize("kind", WRITERS)
def test_arms_are_found_in_every_format(tmp_path, kind):
    WRITERS[kind](pd.DataFrame({"no": [1, 2, 3], "trt": ["Drug", "Placebo", "Drug"]}), tmp_path / f"list.{kind}")
    assert holds_sealed_data(PLAN, tmp_path)


def test_arms_are_found_in_value_labels(tmp_path):
    labels = {"trt": {7: "Drug", 8: "Placebo"}}
    pyreadstat.write_sav(pd.DataFrame({"trt": [7, 8, 7]}), tmp_path / "list.sav", variable_value_labels=labels)
    assert holds_sealed_data(PLAN, tmp_path)


@pytest.mark.parametrize(
    ("name", "text", "sealed"), [("x", ARMS, True), ("Allocation", "a\n1", True), ("x", "a", False)]
)
def test_a_hidden_sheet_is_searched(tmp_path, name, text, sealed):
    sheets = {"participants": BLINDED, name: text}
    book = workbook(tmp_path / "a.xlsx", **{key: [row.split(",") for row in t.split()] for key, t in sheets.items()})
    book[name].sheet_state = "hidden"
    book.save(tmp_path / "a.xlsx")
    assert holds_sealed_data(PLAN, tmp_path) is sealed


def test_a_long_file_that_is_sorted_by_arm(tmp_path, monkeypatch):
    monkeypatch.setattr(records, "BLOCK", 20)
    (tmp_path / "list.csv").write_text("no,trt\n" + "1,Drug\n" * 50 + "2,Placebo\n" * 50)
    assert holds_sealed_data(PLAN, tmp_path)
