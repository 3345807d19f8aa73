"""Each way of saving or typing a table gives what the clean file gives, or names the key that settles it."""

from datetime import date

import pandas as pd
import pytest
from openpyxl import Workbook

from analyses.blinding import Access
from analyses.extract.reading import read_tables
from analyses.plan.load import load
from analyses.plan.openness import loosened
from analyses.problems import Fault
from tests.analyses.extract.writing import workbook

PLAN = """
format: 1
trial: {title: Simulated}
tables:
  participants:
    id: Study Subject ID
    #keys
    columns:
      arm: {type: category, levels: [Placebo, Drug]}
      dose: {type: number}
      level: {type: number, access: closed}
      town: {type: category}
  #tables
design: {factors: {treatment: {allocated: arm}}}
sections: []
"""
HEADERS = "Study Subject ID,arm,dose,level,town\n"
ROWS = "007,Drug,1.5,2,Città\n010,Placebo,1234,3,Leeds\n"
CLEAN = HEADERS + ROWS
OPENCLINICA = (
    "Dataset Name:\tAll\nDataset Description:\t\nStudy Name:\tSimulated\nProtocol ID:\tS1\nSubjects:\t2\n"
    "Study Event Definitions\t1\nStudy Event Definition 1\tBaseline\tE1\nCRF1\tEntry - v1\tC1\n\n\n"
)


def plan_with(keys="", tables=""):
    return load(PLAN.replace("#keys", keys).replace("#tables", tables), "plan.yaml", kinds={})


@pytest.fixture
def read(tmp_path):
    def read(participants=CLEAN, keys="", tables="", ceiling=Access.SEALED, **files):
        for name, content in ({"participants": participants} | files).items():
            if content is not None:
                (tmp_path / f"{name}.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_tables(plan_with(keys, tables), tmp_path, ceiling, date(2024, 1, 1))

    return read


def people(reading):
    assert reading.problems == []
    return reading.frames["participants"].to_numpy().tolist()


EXPECTED = [["007", "Drug", 1.5, 2, "Città"], ["010", "Placebo", 1234, 3, "Leeds"]]
SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "decimal_mark commas": CLEAN.replace(",", ";").replace("1.5", "1,5").replace("1234", "1.234"),
    "thousands": CLEAN.replace("1234", '"1,234"'),
    "bars": CLEAN.replace(",", "|"),
    "sep line": "sep=^\r\n" + CLEAN.replace(",", "^"),
    "title": 'The "Simulated" trial; export, 2024\n\n' + CLEAN,
    "padded title": "Export,,,,\ntown,All,,,\n,,,,\n" + CLEAN,
    "empty rows": HEADERS + ",,,,\n\n" + ROWS + ",,,,\n,,\n\x1a",
    "empty columns": "".join(f",{line.replace(',', ',,')},,\n" for line in CLEAN.splitlines()),
    "rows end in a delimiter": HEADERS + ROWS.replace("\n", ",\n"),
    "headers end in a delimiter": HEADERS.replace("\n", ",\n") + ROWS,
    "spaces": CLEAN.replace(",", "\xa0, ").replace("Subject ID", "Subject\xa0 ID").replace("007", "\u200b007"),
    "letter case": HEADERS.upper() + ROWS.replace("Drug", "DRUG"),
    "openclinica": OPENCLINICA + CLEAN.replace(",", "\t").replace("\n", "\t\n"),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_text_file_reads_as_the_clean_one(read, content):
    assert people(read(content)) == EXPECTED


def test_a_sheet_reads_as_the_clean_file_and_its_stored_numbers_ignore_the_decimal_mark(read, tmp_path):
    book = Workbook()
    first, second = [None, "007", " drug", 1.5, 2, "Città"], [None, "010", "Placebo", "1.234", "3,0", "Leeds"]
    for row in (["Export"], [], [None, *HEADERS.strip().upper().split(",")], first, [], second):
        book.active.append(row)
    book.save(tmp_path / "participants.xlsx")
    assert people(read(None, keys="decimal_mark: comma")) == EXPECTED


def test_the_plan_can_state_the_layout(read):
    content = (HEADERS + CLEAN).replace(",", ":").replace("Città", "Łódź").encode("cp1250")
    reading = read(content, keys="encoding: windows-1250\n    delimiter: ':'\n    header_row: 2")
    assert people(reading)[0] == ["007", "Drug", 1.5, 2, "Łódź"]


@pytest.mark.parametrize(
    "keys", ["encoding: hex", "encoding: latin", "delimiter: and", "header_row: 0", "rows: {a: []}"]
)
def test_a_layout_that_makes_no_sense(keys):
    with pytest.raises(Fault, match="line 7"):
        plan_with(keys.replace("latin", "latin-99"))


SHEETS = {
    "letter case and spaces": lambda rows: [[f" {cell.upper()}\xa0" for cell in row[:2]] + row[2:] for row in rows],
    "numbers as text": lambda rows: [[str(cell) for cell in row] for row in rows],
    "decimal_mark commas as text": lambda rows: [[str(cell).replace(".", ",") for cell in row] for row in rows],
    "title": lambda rows: [["Simulated export", None, date(2024, 1, 1)], [], *rows],
    "empty rows and columns": lambda rows: [line for row in rows for line in ([], [None, *row[:2], " ", *row[2:]])],
    "other columns first": lambda rows: [["note", *reversed(row)] for row in rows],
}


@pytest.mark.parametrize("change", SHEETS.values(), ids=SHEETS)
def test_a_sheet_reads_the_same_however_it_is_typed(read, tmp_path, change):
    workbook(tmp_path / "participants.xlsx", Sheet1=change([HEADERS.strip().split(","), *EXPECTED]))
    assert people(read(None)) == EXPECTED


def test_a_row_of_totals_is_not_a_participant_even_in_the_open_view(read):
    (problem,) = read(CLEAN + "Total:,,1235.5,5,\n", ceiling=Access.OPEN).problems
    assert (problem.blocks, problem.rows, "sums up" in problem.message) == (True, (4,), True)


def test_levels_that_differ_only_in_letter_case_stay_apart(read):
    tables = "doses: {columns: {unit: {type: category, levels: [mU, MU, Tablet]}}}"
    reading = read(tables=tables, doses="unit\nMU\nmU\nTABLET\nmu\n")
    assert list(reading.frames["doses"]["unit"][:3]) == ["MU", "mU", "Tablet"]
    assert [(problem.rows, problem.blocks) for problem in reading.problems] == [((5,), True)]


def test_rows_in_two_encodings(read):
    reading = read(CLEAN.encode() + "011,Drug,1,1,Århus\n".encode("cp1252"))
    assert list(reading.frames["participants"]["town"]) == ["Città", "Leeds", "Århus"]
    assert [problem.blocks for problem in reading.problems] == [False]


def test_semicolons_put_a_point_before_three_digits_in_doubt(read):
    content = CLEAN.replace(",", ";").replace("1.5", "1.500")
    assert "`decimal_mark: point`" in read(content).problems[0].message
    assert people(read(content, keys="decimal_mark: point")) == EXPECTED


def test_only_a_column_that_is_no_more_restricted_casts_doubt_on_another(read):
    assert people(read(HEADERS + '1,Drug,1.234,"2,5",x\n'))[0][2:4] == [1.234, 2.5]
    (problem,) = read(HEADERS + '1,Drug,"2,5",1.234,x\n').problems
    assert (problem.place, problem.access) == ("column 'level', row 2", Access.CLOSED)


def test_headers_that_the_plan_tells_apart_are_not_merged(read):
    tables = "chart: {columns: {a: {type: text, source: dose}, b: {type: text, source: Dose}}}"
    assert read(tables=tables, chart="Dose,dose\nB,A\n,\n").frames["chart"].to_numpy().tolist() == [["A", "B"]]
    assert [problem.place for problem in read(tables=tables, chart="dose\nA\n").problems] == ["column 'Dose'"]


def test_a_header_shares_its_access_however_it_is_spelt():
    plan = plan_with(tables='again: {file: participants, columns: {x: {type: text, source: "\\u200bARM\\u00a0"}}}')
    assert plan.catalogue.find("again", "x").access is Access.SEALED


def test_a_column_cannot_be_reached_from_a_second_row_of_headers(read):
    tables = "again: {file: participants, columns: {Treatment: {type: text}}}"
    reading = read("Number,Treatment,Dose,Blood,Home\n" + CLEAN, tables=tables, ceiling=Access.OPEN)
    assert "again" not in reading.frames
    assert "different headers" in reading.problems[0].message


def test_ids_that_lost_their_zeros_in_one_table(read):
    allocation = "Study Subject ID,arm\n10,Placebo\n7,Drug\n8,Drug\n"
    blind = CLEAN.replace("Drug", "").replace("Placebo", "")
    reading = read(blind, tables="visits: {id: id}", visits="id\n7\n10\n7\n", allocation=allocation)
    assert people(reading) == [[each[0], *each[2:], each[1]] for each in EXPECTED]
    assert list(reading.frames["visits"]["id"]) == ["007", "010", "007"]


@pytest.mark.parametrize(("extra", "visits"), [("07,Drug,1,1,x\n", "id\n7\n"), ("", "id\n007\n7\n")])
def test_an_id_that_could_be_another_is_explained(read, extra, visits):
    (problem,) = read(CLEAN + extra, tables="visits: {id: id}", visits=visits).problems
    assert problem.blocks
    assert "leading zeros" in problem.message


def test_ids_in_another_letter_case(read):
    reading = read(CLEAN.replace("007", "A7"), tables="visits: {id: id}", visits="id\na7 \n")
    assert (reading.problems, list(reading.frames["visits"]["id"])) == ([], ["A7"])


def test_rows_keeps_only_those_that_match(read):
    content = "form," + HEADERS + ",007,Drug,1.5,2,Città\nAE,007,,x,,\nNA,010,Placebo,1234,3,Leeds\nsae,010,,y,,\n"
    tables = "events: {file: participants, id: Study Subject ID, rows: {Form: [ae, sae]}}"
    reading = read(content, keys="rows: {form: }", tables=tables)
    assert people(reading) == EXPECTED
    pd.testing.assert_series_equal(reading.frames["events"]["id"], pd.Series(["007", "010"], [3, 5], name="id"))


def test_rows_warns_of_a_value_that_no_row_has_and_needs_its_column(read):
    (warning,) = read(keys="rows: {town: [Leeds, Yrok]}").problems
    assert ("'Yrok'" in warning.message, warning.blocks) == (True, False)
    assert [problem.blocks for problem in read(keys="rows: {visit: 1}").problems] == [True]


@pytest.mark.parametrize(("header", "access"), [("ARM", "sealed"), ("level", "closed"), ("town", "open")])
def test_a_table_is_as_restricted_as_what_selects_its_rows(header, access):
    plan = plan_with(tables=f"some: {{file: participants, rows: {{{header}: 1}}, columns: {{dose: {{type: number}}}}}}")
    assert plan.catalogue.tables["some"] == plan.catalogue.find("some", "dose").access == access
    assert plan.catalogue.find("participants", "dose").access is Access.OPEN


def test_nothing_restricted_selects_the_participants():
    with pytest.raises(Fault, match="line 7: The number of participants is open"):
        plan_with("rows: {arm: Drug}")


def test_selecting_by_a_new_column_loosens_a_plan():
    assert loosened(plan_with(), plan_with("rows: {kit: A}")) == ["kit, which selects the rows of participants"]
