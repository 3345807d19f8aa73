"""The wording of a problem in an extract: where it is, and a few of the values at fault."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analyses.blinding import Access, strictest
from analyses.extract.cells import Cell, Cells, Mask, Rows
from analyses.plan.schema import Plan
from analyses.plan.variables import ID, PARTICIPANTS, Address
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


def examples(cells: Cells, rows: Mask) -> list[Cell]:
    """What each of those rows holds."""
    return [cells.distinct[code] for code in cells.codes[rows]]


def written(value: object) -> str:
    """A typed value in full, or nothing if it is missing."""
    if value is pd.NA or value != value:
        return ""
    if isinstance(value, pd.Timestamp):
        return value.date().isoformat()
    if isinstance(value, bool | np.bool_):
        return "Yes" if value else "No"
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def header_of(plan: Plan, table: str, column: str) -> str:
    """What the file calls it. A derived column has only its name."""
    read = plan.tables[table].columns.get(column)
    return plan.tables[table].id if column == ID else (read and read.source) or column


def id_access(plan: Plan, table: str) -> Access:
    """Who may know whose rows these are. A table's ids are spelt as the participants' are."""
    names = (table, PARTICIPANTS) if plan.tables[table].id else ()
    ids = [plan.catalogue.variables[Address(name, ID)].access for name in names]
    return strictest([plan.catalogue.tables[table], *ids])


def _described(cell: Cell | str) -> str:
    if isinstance(cell, str):
        return cell
    return f"{quoted(cell.label)} (code {cell.text})" if cell.label else quoted(cell.text)


@dataclass(frozen=True)
class Place:
    """A file, or a column of one, and how restricted anything said of it is."""

    file: str
    access: Access
    header: str = ""

    def problem(
        self, cause: str, rows: Rows | Sequence[int] = (), found: Sequence[Cell | str] = (), *, blocks: bool = True
    ) -> Problem:
        """`found` has a value for each row. A cell is shown in quotes, and a string as it is."""
        numbers = tuple(np.asarray(rows).tolist())
        parts = [f"column '{self.header}'"] if self.header else []
        if numbers:
            parts.append(f"{'row' if len(numbers) == 1 else 'rows'} {listed(numbers)}")
        distinct = list(dict.fromkeys(map(_described, dict.fromkeys(found))))
        return Problem(
            file=self.file,
            place=", ".join(parts),
            message=f"Found {listed(distinct)}. {cause}" if found else cause,
            access=self.access,
            blocks=blocks,
            column=self.header,
            count=len(numbers or found),
            rows=numbers,
            values=tuple(each if isinstance(each, str) else each.shown for each in found),
            cause=cause,
        )
