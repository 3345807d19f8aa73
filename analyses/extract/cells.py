"""What a reader hands on, whatever the format: text, not yet typed, with each distinct value held once."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.int64]
Mask = NDArray[np.bool_]


class Unreadable(Exception):
    """A file or a value cannot be read. The reason never quotes the data."""

    def __init__(self, reason: str, rows: Iterable[int] = ()) -> None:
        super().__init__(reason)
        self.reason = reason
        self.rows = list(rows)


class Cell(NamedTuple):
    text: str
    """Trimmed. A stored number or date is written out in full."""
    label: str = ""
    """The file's value label."""
    day: date | None = None
    """Where the file stores it as a date."""
    absent: bool = False
    """Whether it is one of the format's own missing values."""
    stored: bool = False
    """Whether the file holds it as a number, and not as text."""
    from_1904: bool = False
    """Whether, as an Excel serial, it counts days from 1904 and not from 1900."""

    @property
    def shown(self) -> str:
        return self.label or self.text

    @property
    def blank(self) -> bool:
        return self.absent or self.text in ("", ".", "NA")


@dataclass(frozen=True)
class Cells:
    """A column: row i holds `distinct[codes[i]]`."""

    distinct: list[Cell]
    codes: NDArray[np.intp]
    caution: str = ""
    """Anything that the reader had to assume."""

    def where(self, flags: Iterable[bool]) -> Mask:
        """Spread a flag for each distinct value over the rows."""
        return np.fromiter(flags, dtype=bool, count=len(self.distinct))[self.codes]

    def keeping(self, rows: Mask) -> "Cells":
        if rows.all():
            return self
        used, codes = np.unique(self.codes[rows], return_inverse=True)
        return Cells([self.distinct[code] for code in used], codes, self.caution)


@dataclass(frozen=True)
class Grid:
    """A file's headers, and those of its columns that were asked for."""

    headers: list[str]
    rows: Rows
    """The number that a person would see beside each row."""
    columns: dict[str, Cells]
    faults: list[Unreadable] = field(default_factory=list)
    """Why some rows are left out."""
    unreadable: dict[str, str] = field(default_factory=dict)
    """Why some columns are."""
    labels: dict[str, str] = field(default_factory=dict)
    """The file's variable labels, by header."""
    delimiter: str = ""
    """What separates the cells of a text file."""


@dataclass(frozen=True)
class Layout:
    """What a plan says of a file. A reader works out whatever is left empty, and ignores what does not apply."""

    sheet: str = ""
    encoding: str = ""
    delimiter: str = ""
    header_row: int | None = None
    """Counted from 1, as in a spreadsheet."""
    sample: bool = False
    """Whether the first rows will do."""


UNSTATED = Layout()
