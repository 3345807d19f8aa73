"""A table as a plain grid, with all that a reader needs to know of it above and below."""

import re
from typing import NamedTuple, Self

from analyses.display.blocks import Cell, Forest, Heading, Line, Table
from analyses.display.numbers import Numbers
from analyses.report.document.marks import Mark, byline, footer, notices
from analyses.results import OutputResult, Results

_LONE_NUMBER = re.compile(r"−?\d[\d,]*(\.\d+)?%?")


class Entry(NamedTuple):
    cell: Cell = ""
    note: str = ""
    """The letter of the table's note on it."""
    indent: int = 0
    strong: bool = False
    words: bool = False
    """Whether it is set flush left."""

    @property
    def suffix(self) -> str:
        return f" [{self.note}]" if self.note else ""

    @property
    def text(self) -> str:
        return f"{self.cell}{self.suffix}"

    @property
    def number(self) -> str:
        """A lone number, rounded as in the report, in the form that programs read. A label such as 007 is not one."""
        lone = isinstance(self.cell, Numbers) and _LONE_NUMBER.fullmatch(str(self.cell))
        return lone[0].replace("−", "-").replace(",", "") if lone else ""


class Grid(NamedTuple):
    above: list[str]
    """The mark, then the title, then the rest."""
    headings: list[list[Entry]]
    body: list[list[Entry]]
    below: list[str]

    @classmethod
    def of(cls, results: Results, output: OutputResult, block: Table | Forest) -> Self:
        """The last meeting's values, and whether a row has changed, get columns of their own at the right."""
        mark = Mark.of(results)
        above = [
            f"{mark.label}. {mark.notice}",
            f"{output.number} {output.title}".strip(),
            block.title,
            byline(output),
            results.title,
            footer(results),
            *notices(results),
        ]
        earlier = sorted({place for line in block.lines for place in line.previous})
        changes = any(line.change for line in block.lines)
        columns = [
            *block.columns,
            *(_previous(block.columns[place]) for place in earlier),
            *[Heading(label="Since the last meeting", text=True)] * changes,
        ]
        body = [
            _entries(line, block.columns)
            + [Entry(line.previous.get(place, "")) for place in earlier]
            + [Entry(line.change, words=True)] * changes
            for line in block.lines
        ]
        cautions = [each.text for each in output.blocks if each.type == "paragraph" and each.caution]
        notes = [f"[{letter}] {note}" for letter, note in block.notes.items()]
        below = [*block.footnotes, *notes, *cautions, *output.notes]
        return cls([line for line in above if line], _headings(columns), body, below)


def _previous(column: Heading) -> Heading:
    return Heading(label=f"{column.label} (previous)".strip(), span=column.span, text=column.text)


def _headings(columns: list[Heading]) -> list[list[Entry]]:
    """An upper heading is repeated over each of its columns, because merged cells cannot be sorted or filtered."""
    labels = [column.label if column.n is None else f"{column.label} (n = {column.n:,})".strip() for column in columns]
    rows = [row for row in ([column.span for column in columns], labels) if any(row)]
    return [
        [Entry(text, strong=True, words=not place or columns[place].text) for place, text in enumerate(row)]
        for row in rows
    ]


def _entries(line: Line, columns: list[Heading]) -> list[Entry]:
    topic = line.leads or len(line.cells) == 1 < len(columns)
    first, *rest = line.cells + [""] * (len(columns) - len(line.cells))
    return [
        Entry(first, line.marks.get(0, ""), line.indent, line.strong or topic, words=True),
        *(
            Entry(cell, line.marks.get(place, ""), strong=line.strong, words=columns[place].text)
            for place, cell in enumerate(rest, 1)
        ),
    ]
