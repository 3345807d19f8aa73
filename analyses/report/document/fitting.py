"""Fits a table to an A4 page: by smaller type, then by turning the page, then in parts. Lengths are in points."""

import math
from itertools import groupby, takewhile
from typing import NamedTuple

from analyses.display import lettering
from analyses.display.blocks import Cell, Forest, Heading, Line, Table
from analyses.report.document.marks import PREVIOUSLY

MARGIN = 54.0
PORTRAIT = 595.0 - 2 * MARGIN
LANDSCAPE = 842.0 - 2 * MARGIN
PADDING = 4.0
"""On each side of a cell."""
INDENT = 9.0

_LONGEST_WORD = 14.0
"""In ems. A longer word is broken."""
_WIDEST_HEADING = 10.0
"""A longer heading wraps rather than take room from the cells of other columns."""


class Setting(NamedTuple):
    room: float
    size: float
    stacked: bool
    """Whether a bracket, such as an interval, may go under its number."""


_SETTINGS = (
    Setting(PORTRAIT, 9, False),
    Setting(PORTRAIT, 8, False),
    Setting(PORTRAIT, 8, True),
    Setting(LANDSCAPE, 8, False),
    Setting(LANDSCAPE, 7.5, True),
)


class Piece(NamedTuple):
    """A table, or some of its columns after the first. Only the last piece has the footnotes."""

    table: Table
    widths: list[float]
    size: float
    """Of the type."""


def needs_landscape(block: Table | Forest, narrowness: float = 1, beside: float = 0) -> bool:
    """`narrowness` is the typeface's width as a share of Arial's. `beside` is room to leave, as for a forest plot."""
    return not any(_fits(_as_table(block), setting, narrowness) for setting in _settings(False, beside))


def fit(block: Table | Forest, landscape: bool = False, narrowness: float = 1, beside: float = 0) -> list[Piece]:
    """A table too wide for the page comes in several pieces, each of which repeats the first column."""
    table, settings = _as_table(block), _settings(landscape, beside)
    setting = next((each for each in settings if _fits(table, each, narrowness)), settings[-1])
    if [(column.label, column.text) for column in table.columns] == [("", False), ("", True)]:
        # Terms and their definitions line up from one such table to the next.
        return [Piece(table, [setting.room / 4, setting.room * 3 / 4], 8.5)]
    least, most = _needs(table, setting, narrowness)
    groups = _even_groups(table.columns, least, setting.room)
    return [
        Piece(
            _with_columns(table, places, index, len(groups)),
            _shared([least[place] for place in places], [most[place] for place in places], setting.room),
            setting.size,
        )
        for index, places in enumerate(groups)
    ]


def spans(columns: list[Heading]) -> list[tuple[str, int]]:
    """The upper row of headings, as each one's text and the number of columns under it."""
    return [(span, len(list(under))) for span, under in groupby(columns, key=lambda column: column.span)]


def reach(line: Line, columns: int) -> int:
    """How many columns a line's first cell takes: a subheading all, and one that leads a topic the blanks beside it."""
    if len(line.cells) == 1:
        return columns
    blank = takewhile(lambda place: line.cells[place] == "" and place not in line.marks, range(1, len(line.cells)))
    return 1 + len(list(blank)) if line.leads else 1


def _as_table(block: Table | Forest) -> Table:
    if isinstance(block, Table):
        return block
    lines = list[Line](block.lines)
    return Table(title=block.title, columns=block.columns, lines=lines, footnotes=block.footnotes, notes=block.notes)


def _settings(landscape: bool, beside: float) -> list[Setting]:
    return [each._replace(room=each.room - beside) for each in _SETTINGS if (each.room == LANDSCAPE) == landscape]


def _fits(table: Table, setting: Setting, narrowness: float) -> bool:
    return sum(_needs(table, setting, narrowness)[0]) <= setting.room


def _needs(table: Table, setting: Setting, narrowness: float) -> tuple[list[float], list[float]]:
    """Each column's least readable width, and its width if nothing wraps."""
    em = setting.size * narrowness
    least, most = [], []
    for place, column in enumerate(table.columns):
        lines = [line for line in table.lines if place < len(line.cells)]
        cells = {line.cells[place] for line in lines if place or reach(line, len(table.columns)) == 1}
        cells |= {each for line in lines if place in line.previous for each in (PREVIOUSLY, line.previous[place])}
        headings = [column.label, f"n{lettering.SPACE}={lettering.SPACE}{column.n:,}" if column.n is not None else ""]
        narrowest = max([*(_narrowest(cell, setting.stacked) for cell in cells), *map(_longest_word, headings), 1])
        widest = max(
            [*(_ems(str(cell)) for cell in cells), *(min(_ems(each), _WIDEST_HEADING) for each in headings), narrowest]
        )
        extra = 2 * PADDING + (0 if place else INDENT * max((line.indent for line in lines), default=0))
        extra += em / 2 * any(place in line.marks for line in lines)
        least.append(narrowest * em + extra)
        most.append(widest * em + extra)
    return least, most


def _narrowest(cell: Cell, stacked: bool) -> float:
    text = str(cell)
    if isinstance(cell, str):
        # Long text is given more room, so that it does not run down the page a word at a time.
        return max(_longest_word(text), min(_ems(text), 2.5 * math.sqrt(_ems(text)), 22))
    return max(map(_ems, text.replace(" (", "\n(").split("\n"))) if stacked else _ems(text)


def _longest_word(text: str) -> float:
    return min(max(map(_ems, text.split(" "))), _LONGEST_WORD)


def _ems(text: str) -> float:
    return lettering.width(text) / lettering.SIZE


def _shared(least: list[float], most: list[float], room: float) -> list[float]:
    """Spare room goes first to the columns that would wrap, and then to all alike."""
    if sum(most) <= room:
        return [width + (room - sum(most)) / len(most) for width in most]
    if sum(least) >= room:
        return [width * room / sum(least) for width in least]
    share = (room - sum(least)) / (sum(most) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, most, strict=True)]


def _even_groups(columns: list[Heading], least: list[float], room: float) -> list[list[int]]:
    """The fewest pieces, with the narrowest room that still gives so few, lest the last hold one stray column."""
    fewest = _column_groups(columns, least, room, room)
    tighter = (_column_groups(columns, least, room, room * share / 20) for share in range(10, 20))
    return next((groups for groups in tighter if len(groups) == len(fewest)), fewest)


def _column_groups(columns: list[Heading], least: list[float], room: float, aim: float) -> list[list[int]]:
    """Columns under one upper heading stay together if a page can hold them."""
    groups = [[0]]
    for span, under in groupby(range(1, len(columns)), key=lambda place: columns[place].span):
        places = list(under)
        together = span and sum(least[place] for place in [0, *places]) <= room
        for run in [places] if together else [[place] for place in places]:
            if len(groups[-1]) > 1 and sum(least[place] for place in groups[-1] + run) > aim:
                groups.append([0])
            groups[-1] += run
    return groups


def _with_columns(table: Table, places: list[int], index: int, pieces: int) -> Table:
    if pieces == 1:
        return table
    part = f"part {index + 1} of {pieces}"
    changes = {
        "title": f"{table.title} ({part})" if table.title else part.capitalize(),
        "columns": [table.columns[place] for place in places],
        "lines": [_with_cells(line, places) for line in table.lines],
    }
    return table.model_copy(update=changes | ({} if index + 1 == pieces else {"footnotes": [], "notes": {}}))


def _with_cells(line: Line, places: list[int]) -> Line:
    if len(line.cells) == 1:
        return line
    return line.model_copy(
        update={
            "cells": [line.cells[place] if place < len(line.cells) else "" for place in places],
            "marks": {new: line.marks[old] for new, old in enumerate(places) if old in line.marks},
            "previous": {new: line.previous[old] for new, old in enumerate(places) if old in line.previous},
        }
    )
