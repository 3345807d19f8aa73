import csv
import io
from datetime import date, datetime

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from analyses.blinding import View
from analyses.display.blocks import Axis, Forest, ForestLine, Heading, Line, Table
from analyses.display.numbers import numbers, out_of
from analyses.report.spreadsheet import table_csv, table_xlsx

TABLE = Table(
    title="By arm",
    columns=[Heading(label="Outcome"), Heading(label="A", span="Arms", n=1295), Heading(label="B", span="Arms")],
    lines=[
        Line(cells=["Safety"]),
        Line(cells=["007", out_of(1, 2), numbers("{}", 1200)], indent=1),
        Line(cells=["Change", numbers("{1%}", -0.0525), numbers("{p}", 0.0001)]),
        Line(cells=["Test", numbers("{p}", 0.04)], marks={1: "a"}),
    ],
    footnotes=["Of those followed up."],
    notes={"a": "Exact."},
)


def csv_rows(results):
    (output,) = results.outputs
    return list(csv.reader(io.StringIO(table_csv(results, output, output.blocks[0]).decode("utf-8-sig"))))


def xlsx(results):
    (output,) = results.outputs
    return io.BytesIO(table_xlsx(results, output, output.blocks[0]))


def test_csv_keeps_all_that_is_said_of_a_table(results_of):
    results = results_of(TABLE, title="Trial", view=View.UNBLINDED, cutoff=date(2024, 3, 1))
    results.outputs[0].population = "As randomised"
    assert csv_rows(results) == [
        ["CLOSED REPORT. Confidential. For the closed session only."],
        ["1.1 Primary outcome"],
        ["By arm"],
        ["As randomised"],
        ["Trial"],
        ["Data cut-off 1 March 2024"],
        [],
        ["", "Arms", "Arms"],
        ["Outcome", "A (n = 1,295)", "B"],
        ["Safety", "", ""],
        ["  007", "1/2 (50.0%)", "1200"],
        ["Change", "-5.3%", "<0.001"],
        ["Test", "0.040 [a]", ""],
        [],
        ["Of those followed up."],
        ["[a] Exact."],
    ]


def test_excel_holds_lone_numbers_as_numbers(results_of):
    book = openpyxl.load_workbook(xlsx(results_of(TABLE, cutoff=date(2024, 3, 1))))
    sheet = book["Open report"]
    assert sheet["A1"].value.startswith("OPEN REPORT")
    assert [[cell.value for cell in row] for row in sheet["A11:C13"]] == [
        ["007", "1/2 (50.0%)", 1200],
        ["Change", -0.053, "<0.001"],
        ["Test", 0.04, None],
    ]
    assert [sheet[cell].number_format for cell in ("C11", "B12", "B13")] == ["#,##0", "#,##0.0%", '#,##0.000" [a]"']
    assert sheet["A16"].value == "[a] Exact."


def test_an_excel_file_tells_nothing_of_when_it_was_made(results_of):
    results = results_of(TABLE, cutoff=date(2024, 3, 1))
    assert xlsx(results).getvalue() == xlsx(results).getvalue()
    properties = openpyxl.load_workbook(xlsx(results)).properties
    assert properties.created == properties.modified == datetime(2024, 3, 1)


def test_previous_values_and_changes_have_columns_of_their_own(results_of):
    line = ForestLine(cells=["Death", numbers("{}", 5)], previous={1: numbers("{}", 3)}, change="changed")
    forest = Forest(columns=[Heading(label=""), Heading(label="Events")], lines=[line], x=Axis(), null=0)
    assert csv_rows(results_of(forest))[-2:] == [
        ["", "Events", "Events (previous)", "Since the last meeting"],
        ["Death", "5", "3", "changed"],
    ]


def labelled(results_of, label):
    columns = [Heading(label=label, span=label)] * 2
    table = Table(title=label, columns=columns, lines=[Line(cells=[label, label])], footnotes=[label])
    return results_of(table, label=label)


@pytest.mark.parametrize("label", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1+1", "\t=1+1", '=A1,"x"\n=B1'])
def test_a_label_like_a_formula_is_text_in_csv(results_of, label):
    fields = [field for row in csv_rows(labelled(results_of, label)) for field in row]
    assert fields[2:] == [f"'{label}"] * 10


@pytest.mark.parametrize(
    ("label", "shown"),
    [("=1+1", "=1+1"), ("#N/A", "#N/A"), ("_x0041_", "_x0041_"), ("<b>&a\x00\x1b", "<b>&a␀␛")],
)
def test_a_hostile_label_is_text_in_excel(results_of, label, shown):
    file = xlsx(labelled(results_of, label))
    cells = [cell for row in openpyxl.load_workbook(file).active for cell in row if cell.value]
    assert {cell.data_type for cell in cells} == {"s"}
    file.seek(0)
    rows = CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).to_python()
    assert [value for row in rows for value in row if value][2:] == [shown] * 10
