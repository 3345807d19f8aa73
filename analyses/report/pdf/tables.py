"""Tables and forest plots as the JSON that `tables.typ` sets. A forest plot is a table, so its numbers stay text."""

import re
from typing import Any, NamedTuple

from analyses.display.blocks import Cell, Forest, Heading, Line, Table
from analyses.display.forest import Scale
from analyses.display.lettering import SPACE
from analyses.report.document import fitting
from analyses.report.document.marks import PREVIOUSLY
from analyses.report.palette import colour

Json = dict[str, Any]

_NARROWNESS = 0.88
"""Libertinus Serif's width as a share of Arial's."""
_PLOT = 140.0
_TALL = 600
"""A row with more characters than this may run over a page's end. Unbroken, it might not fit on any page."""
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


class Anchor(NamedTuple):
    """Where a link leads. The output's number is printed, for those who read on paper."""

    label: str
    number: str


def printable(text: str) -> str:
    return _CONTROL.sub(" ", text)


def needs_landscape(block: Table | Forest) -> bool:
    return fitting.needs_landscape(block, _NARROWNESS, _beside(block))


def tables(block: Table | Forest, landscape: bool, anchors: dict[str, Anchor]) -> list[Json]:
    pieces = fitting.fit(block, landscape, _NARROWNESS, _beside(block))
    plot = _plot(block) if isinstance(block, Forest) else None
    return [_piece(piece, anchors) | {"plot": plot} for piece in pieces]


def _beside(block: Table | Forest) -> float:
    return _PLOT if isinstance(block, Forest) else 0


def _plot(forest: Forest) -> Json:
    scale = Scale.of(forest)
    return {
        "width": _PLOT,
        "null": scale.null,
        "ticks": scale.ticks,
        "title": printable(forest.x.title),
        "favours": [printable(side) for side in forest.favours or ()],
        "whiskers": [scale.whisker(line.interval)._asdict() if line.interval else None for line in forest.lines],
    }


def _piece(piece: fitting.Piece, anchors: dict[str, Anchor]) -> Json:
    table = piece.table
    spans = [{"text": printable(text), "reach": reach} for text, reach in fitting.spans(table.columns)]
    return {
        "type": "table",
        "title": printable(table.title),
        "size": piece.size,
        "widths": piece.widths,
        "padding": fitting.PADDING,
        "headed": any(column.label or column.span or column.n is not None for column in table.columns),
        "spans": spans if any(span["text"] for span in spans) else [],
        "columns": [_heading(column, place) for place, column in enumerate(table.columns)],
        "lines": [_line(line, len(table.columns), anchors) for line in table.lines],
        "footnotes": [printable(footnote) for footnote in table.footnotes],
        "notes": [[letter, printable(note)] for letter, note in table.notes.items()],
    }


def _heading(column: Heading, place: int) -> Json:
    return {
        "label": printable(column.label).replace("% CI", f"%{SPACE}CI"),
        "n": None if column.n is None else f"n{SPACE}={SPACE}{column.n:,}",
        "colour": None if column.colour is None else colour(column.colour),
        "words": column.text or not place,
    }


def _line(line: Line, columns: int, anchors: dict[str, Anchor]) -> Json:
    reach = fitting.reach(line, columns)
    cells = [*line.cells, *[""] * (columns - len(line.cells))]
    return {
        "cells": [_cell(cells[place], line, place) for place in [0, *range(reach, columns)]],
        "reach": reach,
        "heads": reach == columns > 1,
        "leads": line.leads,
        "strong": line.strong,
        "indent": line.indent * fitting.INDENT,
        "link": anchors.get(line.link),
        "change": line.change,
        "tall": sum(len(cell) for cell in line.cells if isinstance(cell, str)) > _TALL,
    }


def _cell(cell: Cell, line: Line, place: int) -> str | Json:
    if place not in line.marks and place not in line.previous:
        return _text(cell)
    previous = f"{PREVIOUSLY} {_text(line.previous[place])}" if place in line.previous else None
    return {"text": _text(cell), "mark": line.marks.get(place), "previous": previous}


def _text(cell: Cell) -> str:
    """Numbers may break only before a bracket."""
    return printable(cell) if isinstance(cell, str) else re.sub(r" (?!\()", SPACE, str(cell))
