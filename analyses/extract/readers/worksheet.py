"""From the rows of a worksheet, of either kind of workbook, to a grid."""

from array import array
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from analyses.extract.cells import Cell, Cells, Grid, Unreadable
from analyses.extract.readers.bounds import check_shape
from analyses.extract.readers.headers import FIRST_ROWS, find, respelt
from analyses.extract.readers.stored import stored

ERROR = "Some cells hold an Excel error, such as #DIV/0!. Each was read as that text."
PERCENTAGE = "Some cells are shown as percentages. Each was read as the number that Excel holds: 25% is 0.25."
UNCALCULATED = "Some cells hold a formula with no result. Open the workbook in Excel, and save it again."
MERGED = "Some cells are merged down several rows. Each of those rows was given the value."
ROUNDED = "Some numbers have more than 15 digits, and Excel keeps only 15. If they are ids, store them as text."

_SIXTEEN_DIGITS = 10**15


class Value(NamedTuple):
    held: object
    caution: str = ""

    @classmethod
    def of(cls, held: object) -> "Value | None":
        if isinstance(held, str):
            return cls(held) if held.strip() else None
        # As a key, True is the same as 1.
        return cls(stored(held).text if isinstance(held, bool) else held)


class Merge(NamedTuple):
    """A merged area. Its value is never spread sideways, where it might pass from a sealed column to an open one."""

    position: int
    top: int
    bottom: int


Row = tuple[int, dict[int, Value]]
"""Its number, and what it holds at each position from the left."""

_EMPTY = Value("")


def texts(values: dict[int, Value]) -> list[str]:
    check_shape(0, width := max(values, default=-1) + 1)
    return [stored(values[position].held).text if position in values else "" for position in range(width)]


def grid_of(
    rows: Iterable[Row], merges: list[Merge], wanted: Collection[str] | None, header_row: int | None, from_1904: bool
) -> Grid:
    filled = (row for row in rows if row[1] and row[0] >= (header_row or 0))
    first = list(islice(filled, FIRST_ROWS))
    if not first or header_row not in (None, first[0][0]):
        raise Unreadable("The `header_row` is empty." if header_row else "The sheet is empty.")
    shown = [texts(values) for _, values in _spread(first, merges)]
    at = 0 if header_row else find(shown, wanted)
    headers = respelt(shown[at], wanted)
    positions = [place for place, header in enumerate(headers) if header and (wanted is None or header in wanted)]
    below = _spread(chain(first[at + 1 :], filled), [merge for merge in merges if merge.top > first[at][0]])
    numbers, columns = _columns(below, positions)
    grid = Grid(headers, np.array(numbers, dtype=np.int64), {})
    for position, (seen, codes) in columns.items():
        cautions = dict.fromkeys(filter(None, map(_caution, seen)))
        if UNCALCULATED in cautions:
            grid.unreadable[headers[position]] = UNCALCULATED
        else:
            cells = [_cell(value, from_1904) for value in seen]
            grid.columns[headers[position]] = Cells(cells, np.array(codes, dtype=np.intp), " ".join(cautions))
    return grid


def _spread(rows: Iterable[Row], merges: list[Merge]) -> Iterator[Row]:
    """Give each row of a merged area the value at its top, as the person looking at the sheet would."""
    starting: dict[int, list[Merge]] = {}
    for merge in merges:
        starting.setdefault(merge.top, []).append(merge)
    running: dict[int, tuple[int, Value]] = {}
    for number, values in rows:
        running = {position: entry for position, entry in running.items() if entry[0] >= number}
        yield number, (values | {position: value for position, (_, value) in running.items()} if running else values)
        for merge in starting.get(number, ()):
            if value := values.get(merge.position):
                running[merge.position] = merge.bottom, value._replace(caution=value.caution or MERGED)


def _columns(
    rows: Iterable[Row], positions: list[int]
) -> tuple[Sequence[int], dict[int, tuple[dict[Value, int], Sequence[int]]]]:
    numbers = array("q")
    columns: dict[int, tuple[dict[Value, int], array[int]]] = {position: ({}, array("i")) for position in positions}
    for number, values in rows:
        numbers.append(number)
        check_shape(len(numbers), 0, len(positions))
        for position, (seen, codes) in columns.items():
            codes.append(seen.setdefault(values.get(position, _EMPTY), len(seen)))
    return numbers, dict(columns)


def _caution(value: Value) -> str:
    return ROUNDED if isinstance(value.held, int | float) and abs(value.held) >= _SIXTEEN_DIGITS else value.caution


def _cell(value: Value, from_1904: bool) -> Cell:
    cell = stored(value.held)
    return cell._replace(from_1904=True) if from_1904 else cell
