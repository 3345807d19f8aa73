"""What a figure needs when it travels without its report: the report's mark, its title and its footnotes."""

from analyses.display.blocks import Chart, Flow, Forest
from analyses.report.figures.sheet import Sheet, rectangle
from analyses.report.figures.typeface import LEADING, widest, wrap
from analyses.report.palette import INK, MARKS, POOLED

_MARGIN = 12.0
_PADDING = 5.0


def add(sheet: Sheet, block: Chart | Forest | Flow, mark: str) -> None:
    room = sheet.right - sheet.left
    if title := wrap(block.title, room, bold=True):
        sheet.top -= LEADING * len(title) + 8
        sheet.text(title, sheet.left, sheet.top + LEADING * len(title) / 2, bold=True)
    _stamp(sheet, mark.upper())
    notes = [f"{letter}: {note}" for letter, note in block.notes.items()] if isinstance(block, Forest) else []
    for note in [*block.footnotes, *notes]:
        lines = wrap(note, room / 0.9)
        sheet.text(lines, sheet.left, sheet.bottom + 4 + LEADING * len(lines) / 2, colour=POOLED, size=9.9)
        sheet.bottom += LEADING * len(lines) + 4
    sheet.left, sheet.right = sheet.left - _MARGIN, sheet.right + _MARGIN
    sheet.top, sheet.bottom = sheet.top - _MARGIN, sheet.bottom + _MARGIN


def _stamp(sheet: Sheet, mark: str) -> None:
    lines = wrap(mark, sheet.right - sheet.left - 2 * _PADDING, bold=True)
    height = LEADING * len(lines) + _PADDING
    sheet.top -= height + 8
    fill = next((colour for word, colour in MARKS.items() if mark.startswith(word.upper())), INK)
    right = sheet.left + widest(lines, bold=True) + 2 * _PADDING
    sheet.shape(rectangle(sheet.left, sheet.top, right, sheet.top + height), fill)
    sheet.text(lines, sheet.left + _PADDING, sheet.top + height / 2, bold=True, colour="white")
