"""Tables for Word. A forest plot is one too, with a picture on each line, so that its numbers can be edited."""

from analyses.display.blocks import Block, Forest, Heading, Line, Table
from analyses.report.document.fitting import Piece, fit, needs_landscape

_PLOT = Heading(label="0" * 25)
"""Never shown: it claims the room that the intervals are drawn in."""
_SHORT = 14
"""A table with no more lines than this is kept on one page."""


def is_wide(block: Block) -> bool:
    return isinstance(block, Table | Forest) and needs_landscape(_table(block))


def pieces(block: Table | Forest, landscape: bool) -> list[Piece]:
    """For a forest plot, the last piece has one more width than it has columns: that of the plot."""
    *others, last = fit(_table(block), landscape)
    if isinstance(block, Forest):
        columns = last.table.columns[:-1]
        lines = [line.model_copy(update={"cells": line.cells[: len(columns)]}) for line in last.table.lines]
        last = last._replace(table=last.table.model_copy(update={"columns": columns, "lines": lines}))
    return [*others, last]


def is_subheading(line: Line, table: Table) -> bool:
    return len(line.cells) == 1 < len(table.columns)


def keeps_with_next(table: Table, place: int) -> bool:
    """No page ends on a subheading, starts with a table's last line, or starts with its notes."""
    line, after = table.lines[place], len(table.lines) - place - 1
    if not after:
        return bool(table.footnotes or table.notes)
    return len(table.lines) <= _SHORT or not place or after == 1 or line.leads or is_subheading(line, table)


def _table(block: Table | Forest) -> Table:
    if isinstance(block, Table):
        return block
    columns = [*block.columns, _PLOT]
    return Table(
        title=block.title, columns=columns, lines=list(block.lines), footnotes=block.footnotes, notes=block.notes
    )
