"""Tables for Word. A forest plot is one too, with a picture on each line, so that its numbers can be edited."""

from analyses.display.blocks import Block, Forest, Line, Table
from analyses.report.document.fitting import Piece, fit, needs_landscape

_PLOT = 130.0
"""The width, in points, of the column that intervals are drawn in."""
_SHORT = 14
"""A table with no more lines than this is kept on one page."""


def is_wide(block: Block) -> bool:
    return isinstance(block, Table | Forest) and needs_landscape(block, beside=_beside(block))


def pieces(block: Table | Forest, landscape: bool) -> list[Piece]:
    """A forest plot's pieces have one more width than they have columns: that of the plot."""
    fitted = fit(block, landscape, beside=_beside(block))
    return [piece._replace(widths=[*piece.widths, _PLOT]) for piece in fitted] if _beside(block) else fitted


def is_subheading(line: Line, table: Table) -> bool:
    return len(line.cells) == 1 < len(table.columns)


def keeps_with_next(table: Table, place: int) -> bool:
    """No page ends on a subheading, starts with a table's last line, or starts with its notes."""
    line, after = table.lines[place], len(table.lines) - place - 1
    if not after:
        return bool(table.footnotes or table.notes)
    return len(table.lines) <= _SHORT or not place or after == 1 or line.leads or is_subheading(line, table)


def _beside(block: Table | Forest) -> float:
    return _PLOT if isinstance(block, Forest) else 0
