from datetime import date, datetime, time
from pathlib import Path

import pytest
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from analyses.extract.cells import Layout, Unreadable
from analyses.extract.readers.excel import read_excel
from analyses.extract.readers.worksheet import ERROR, MERGED, PERCENTAGE, ROUNDED, UNCALCULATED
from analyses.extract.values import typed
from analyses.plan.tables import Column
from tests.analyses.extract.writing import workbook


@pytest.fixture
def path(tmp_path):
    return tmp_path / "table.xlsx"


def texts(cells):
    return [cells.distinct[code].text for code in cells.codes]


def days(cells):
    return [str(day)[:10] for day in typed(cells, Column(type="date")).values]


@pytest.mark.parametrize(
    ("value", "shown_as", "text", "caution"),
    [
        (1001.0, "General", "1001", ""),
        (7, "000", "007", ""),
        (1.234, "0.0", "1.234", ""),
        (0.25, "0%", "0.25", PERCENTAGE),
        (25, '0"%"', "25", ""),
        ("#DIV/0!", "General", "#DIV/0!", ERROR),
        (True, "General", "TRUE", ""),
        (time(9, 30), "hh:mm", "09:30:00", ""),
        (1234567890123450, "0", "1234567890123450", ROUNDED),
    ],
)
def test_a_cell(path, value, shown_as, text, caution):
    book = workbook(path, a=[["x"], [value]])
    book["a"]["A2"].number_format = shown_as
    book.save(path)
    cells = read_excel(path, {"x"}).columns["x"]
    assert (texts(cells), cells.caution) == ([text], caution)


@pytest.mark.parametrize(("epoch", "serial"), [(WINDOWS_EPOCH, 44290), (MAC_EPOCH, 42828)])
def test_dates_serials_and_text_in_one_column(path, epoch, serial):
    book = workbook(path, a=[["seen"], [date(2021, 4, 3)], [serial], [datetime(2021, 4, 5, 23, 59)], ["6 April 2021"]])
    book.epoch = epoch
    book.save(path)
    assert days(read_excel(path, {"seen"}).columns["seen"]) == [f"2021-04-0{day}" for day in (3, 4, 5, 6)]


def test_headers_under_a_title_and_rows_numbered_as_in_the_sheet(path):
    workbook(path, a=[["Simulated"], [], [None, " ID ", None, "Age"], [None, 1, None, 40], [], [None, 2]])
    for layout in (Layout(), Layout(header_row=3)):
        grid = read_excel(path, {"id", "age"}, layout)
        assert (list(grid.rows), texts(grid.columns["age"])) == ([4, 6], ["40", ""])


def test_a_merged_value_goes_down_but_never_sideways(path):
    book = workbook(path, a=[["id", "arm", "note"], [1, "Drug"], [2], [3]])
    book["a"].merge_cells("B2:C3")
    book.save(path)
    columns = read_excel(path, None).columns
    assert (texts(columns["arm"]), columns["arm"].caution) == (["Drug", "Drug", ""], MERGED)
    assert texts(columns["note"]) == ["", "", ""]


def test_a_formula_without_a_result_is_not_taken_for_blank(path):
    workbook(path, a=[["id", "bmi"], [1, "=80/4"]])
    assert read_excel(path, None).unreadable == {"bmi": UNCALCULATED}


def test_xls():
    """Written by xlwt with 1904 dates: a title, a date then a serial, an error cell, and a merged site."""
    grid = read_excel(Path(__file__).with_name("simulated_1904.xls"), {"id", "seen", "score", "site"})
    assert (list(grid.rows), texts(grid.columns["id"])) == ([4, 5, 6], ["1", "2", "3"])
    assert days(grid.columns["seen"]) == ["2021-04-03", "2021-04-04", "NaT"]
    assert texts(grid.columns["score"]) == ["1.5", "", "2"]
    assert texts(grid.columns["site"]) == ["North", "North", "South"]


def test_an_xls_may_be_text_but_not_a_web_page(tmp_path):
    (path := tmp_path / "table.xls").write_text("id\tage\n1\t40\n")
    assert texts(read_excel(path, {"age"}).columns["age"]) == ["40"]
    path.write_text("<html><table></table></html>")
    with pytest.raises(Unreadable, match="web page"):
        read_excel(path, {"age"})
