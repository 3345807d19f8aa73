"""The wording of a problem in an extract: where it is, and a few of the values at fault."""

from collections.abc import Sequence
from dataclasses import dataclass

from analyses.blinding import Access
from analyses.extract.cells import Cell, Cells, Mask, Rows
from analyses.problems import Problem

_FEW = 5
_LONGEST = 60


def listed(items: Sequence[object], most: int = _FEW) -> str:
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def quoted(text: str) -> str:
    shown = "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text[:_LONGEST])
    return f"'{shown}{'…' if len(text) > _LONGEST else ''}'"


def examples(cells: Cells, rows: Mask) -> list[str]:
    """The distinct values in those rows, in the order of the file."""
    return [_described(cell) for cell in dict.fromkeys(cells.distinct[code] for code in cells.codes[rows])]


def _described(cell: Cell) -> str:
    return f"{quoted(cell.label)} (code {cell.text})" if cell.label else quoted(cell.text)


@dataclass(frozen=True)
class Place:
    """A file, or a column of one, and how restricted anything said of it is."""

    file: str
    access: Access
    header: str = ""

    def problem(
        self, cause: str, rows: Rows | Sequence[int] = (), found: Sequence[str] = (), *, blocks: bool = True
    ) -> Problem:
        parts = [f"column '{self.header}'"] if self.header else []
        if len(rows):
            parts.append(f"{'row' if len(rows) == 1 else 'rows'} {listed(list(rows))}")
        message = f"Found {listed(found)}. {cause}" if found else cause
        return Problem(file=self.file, place=", ".join(parts), message=message, access=self.access, blocks=blocks)
