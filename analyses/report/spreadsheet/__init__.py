"""One table, or the table of a forest plot, as a file for a spreadsheet."""

import csv
import io

from analyses.display.blocks import Forest, Table
from analyses.report.formulas import as_text
from analyses.report.office import legible
from analyses.report.spreadsheet.grid import Entry, Grid
from analyses.results import OutputResult, Results


def table_csv(results: Results, output: OutputResult, block: Table | Forest) -> bytes:
    """It starts with a byte order mark, without which Excel does not read it as UTF-8."""
    grid = Grid.of(results, output, block)
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerows([as_text(legible(line))] for line in grid.above)
    writer.writerow([])
    writer.writerows(map(_field, row) for row in grid.headings + grid.body)
    if grid.below:
        writer.writerow([])
        writer.writerows([as_text(legible(line))] for line in grid.below)
    return text.getvalue().encode("utf-8-sig")


def table_xlsx(results: Results, output: OutputResult, block: Table | Forest) -> bytes:
    # Imported late, because openpyxl is slow to load.
    from analyses.report.spreadsheet.excel import workbook

    return workbook(results, Grid.of(results, output, block))


def _field(entry: Entry) -> str:
    if entry.number and not entry.note:
        return entry.number
    return as_text("  " * entry.indent + legible(entry.text))
