"""A grid as an Excel workbook of one sheet."""

import io
import re
from decimal import Decimal
from functools import cache
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from analyses.report.document.marks import Mark
from analyses.report.office import dated, legible, reproducible
from analyses.report.spreadsheet.grid import Entry, Grid
from analyses.results import Results

_NARROWEST, _WIDEST = 12, 50
"""Of a column, in characters."""
_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
"""Excel reads `_x0041_` as A, unless its first underscore is itself written in that way."""
_BOLD = Font(name="Calibri", size=11, bold=True)


def workbook(results: Results, grid: Grid) -> bytes:
    mark = Mark.of(results)
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = f"{mark.word} report"
    _fill(sheet, grid)
    sheet["A1"].font = Font(name="Calibri", size=11, bold=True, color=mark.colour[1:])
    sheet["A2"].font = _BOLD
    _size_columns(sheet, grid)
    _set_up_printing(sheet, grid, mark)
    book.properties.creator = None
    book.properties.created = book.properties.modified = dated(results)
    archive = io.BytesIO()
    # `Workbook.save` would stamp the properties with the time.
    ExcelWriter(book, ZipFile(archive, "w")).save()
    return reproducible(archive)


def _fill(sheet: Worksheet, grid: Grid) -> None:
    top = len(grid.above) + 2
    table = grid.headings + grid.body
    for row, line in [*enumerate(grid.above, 1), *enumerate(grid.below, top + len(table) + 1)]:
        _write_text(_cell(sheet, row, 1), line)
    ruled = {top + len(grid.headings) - 1, top + len(table) - 1}
    for row, entries in enumerate(table, top):
        for column, entry in enumerate(entries, 1):
            cell = _cell(sheet, row, column)
            _write(cell, entry)
            if row in ruled:
                cell.border = Border(bottom=Side(style="thin"))


def _cell(sheet: Worksheet, row: int, column: int) -> Cell:
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell), "nothing is merged"
    return cell


def _write(cell: Cell, entry: Entry) -> None:
    if entry.number and (not entry.note or entry.note.isalnum()):
        _write_number(cell, entry)
    elif entry.text:
        _write_text(cell, entry.text)
    cell.alignment = _alignment(entry.words, entry.indent)
    if entry.strong:
        cell.font = _BOLD


def _write_number(cell: Cell, entry: Entry) -> None:
    """A note's letter is part of the format, so that the cell still holds a number."""
    digits, percent, _ = entry.number.partition("%")
    decimals = "0" * len(digits.partition(".")[2])
    cell.value = float(Decimal(digits) / (100 if percent else 1))
    cell.number_format = f"#,##0.{decimals}".rstrip(".") + percent + (f'"{entry.suffix}"' if entry.note else "")


def _write_text(cell: Cell, text: str) -> None:
    """openpyxl would take "=A1" for a formula and "#N/A" for an error. The prefix keeps it text if it is edited."""
    cell.value = _ESCAPE.sub("_x005F_", legible(text))
    cell.data_type = "s"
    cell.quotePrefix = True


@cache
def _alignment(words: bool, indent: int) -> Alignment:
    return Alignment(horizontal="left" if words else "right", vertical="top", indent=indent, wrap_text=True)


def _size_columns(sheet: Worksheet, grid: Grid) -> None:
    for column, entries in enumerate(zip(*grid.headings[-1:], *grid.body, strict=True), 1):
        longest = max(len(entry.text) + 2 * entry.indent for entry in entries)
        sheet.column_dimensions[get_column_letter(column)].width = min(max(longest + 2, _NARROWEST), _WIDEST)


def _set_up_printing(sheet: Worksheet, grid: Grid, mark: Mark) -> None:
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight = 0
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.paperSize = int(sheet.PAPERSIZE_A4)
    if sheet.oddHeader is not None:
        sheet.oddHeader.center.text = mark.label
    if grid.headings:
        top = len(grid.above) + 2
        sheet.print_title_rows = f"{top}:{top + len(grid.headings) - 1}"
