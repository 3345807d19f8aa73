"""From a column's text to the type that the plan gives it. Each distinct value is typed once."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray

from analyses.extract.cells import Cell, Cells, Mask, Unreadable
from analyses.extract.dates import date_reader
from analyses.extract.findings import listed, quoted
from analyses.extract.levels import levels_in
from analyses.plan.tables import Column

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_WHOLE_NUMBER = re.compile(r"(-?[0-9]+)\.0+")
_TRUTH = dict.fromkeys(["yes", "y", "true", "t", "1"], True) | dict.fromkeys(["no", "n", "false", "f", "0"], False)
_YES_OR_NO = re.compile(r"[\W\d_]*(yes|no)\b", re.IGNORECASE)
_DTYPES = {"number": "float64", "boolean": "boolean", "date": "datetime64[s]", "text": "str"}
_OR_MISSING = "Mend the file, or list a code for no value under `missing`."


@dataclass(frozen=True)
class TypedColumn:
    values: ExtensionArray
    """Missing where the cell is missing or was refused."""
    missing: Mask
    refused: dict[str, Mask]
    """The rows that could not be typed, under the reason."""


def typed(cells: Cells, column: Column) -> TypedColumn:
    is_missing = _missing_test(column)
    present = {code: cell for code, cell in enumerate(cells.distinct) if not is_missing(cell)}
    read = _reader(column, list(present.values()))
    values: list[Any] = [None] * len(cells.distinct)
    refused: dict[str, list[int]] = {}
    for code, cell in present.items():
        try:
            values[code] = read(cell)
        except Unreadable as fault:
            refused.setdefault(fault.reason, []).append(code)
    return TypedColumn(
        _array(values, column).take(cells.codes),
        cells.where(code not in present for code in range(len(values))),
        {reason: np.isin(cells.codes, codes) for reason, codes in refused.items()},
    )


def _array(values: list[Any], column: Column) -> ExtensionArray:
    if column.type == "category":
        labels = list(column.labels) or levels_in(value for value in values if value is not None)
        return pd.Categorical(values, categories=pd.Index(labels, dtype="str"))
    array: ExtensionArray = pd.Series(values, dtype=_DTYPES[column.type]).array
    return array


def _reader(column: Column, cells: Sequence[Cell]) -> Callable[[Cell], object]:
    if column.type == "date":
        return date_reader(column, cells)
    if column.levels:
        return _level_reader(column, cells)
    if column.type == "number":
        return lambda cell: _number(cell, column)
    return _boolean_reader(cells) if column.type == "boolean" else lambda cell: cell.shown


def _missing_test(column: Column) -> Callable[[Cell], bool]:
    codes = {code.strip() for code in column.missing}
    numbers = {_parsed(code) for code in codes if column.type == "number"} - {None}

    def is_missing(cell: Cell) -> bool:
        if codes and (cell.text in codes or _plain(cell.text) in codes or (cell.label and cell.label in codes)):
            return True
        if numbers and _parsed(cell.text) in numbers:
            return True
        return cell.blank and _by_code(cell, column) is None and _by_label(cell, column) is None

    return is_missing


def _plain(text: str) -> str:
    """Software that holds codes as floating point writes 1 as 1.0."""
    return match[1] if (match := _WHOLE_NUMBER.fullmatch(text)) else text


def _parsed(text: str) -> float | None:
    # `float` alone would also take inf, nan and 1_000.
    text = text.replace("−", "-")
    return number if _NUMBER.fullmatch(text) and math.isfinite(number := float(text)) else None


def _number(cell: Cell, column: Column) -> float:
    if cell.day:
        raise Unreadable("The file holds a date, not a number. Give the column `type: date`.")
    if cell.text.startswith("<") and (limit := _parsed(cell.text[1:].strip())) is not None:
        if not column.below_limit:
            raise Unreadable("This is below a limit. Give the column `below_limit: half`, `limit` or `zero`.")
        return {"half": limit / 2, "limit": limit, "zero": 0.0}[column.below_limit]
    if (number := _parsed(cell.text)) is None:
        raise Unreadable(f"Not a number. {_OR_MISSING}")
    if cell.label and _parsed(cell.label) not in (None, number):
        raise Unreadable("The value is labelled as a different number. Export the column as plain numbers.")
    return number


def _truth(text: str) -> bool | None:
    return _TRUTH.get(_plain(text).lower())


def _boolean_reader(cells: Sequence[Cell]) -> Callable[[Cell], bool]:
    # Where labels say yes and no, the codes mean nothing: 1 may be No, and 0 Unknown.
    by_label = any(_truth(cell.label) is not None for cell in cells)

    def read(cell: Cell) -> bool:
        if (truth := _truth(cell.shown if by_label else cell.text)) is None:
            raise Unreadable(f"Not yes or no (Y or N, true or false, 1 or 0). {_OR_MISSING}")
        if (word := _YES_OR_NO.match(cell.label)) and _truth(word[1]) != truth:
            raise Unreadable("The code and its value label disagree on yes or no. Read the column as a category.")
        return truth

    return read


def _by_code(cell: Cell, column: Column) -> str | None:
    spellings = (cell.text, "") if cell.absent else (cell.text, _plain(cell.text))
    return next((column.levels[text] for text in spellings if text in column.levels), None)


def _by_label(cell: Cell, column: Column) -> str | None:
    return column.levels.get(cell.label) if cell.label else None


def _level_reader(column: Column, cells: Sequence[Cell]) -> Callable[[Cell], str]:
    # Labels may look like codes, as when 1, 2, 3 are labelled 0, 1, 2: then the plan means whichever fits them all.
    labelled = [cell for cell in cells if cell.label]
    fitting = [way for way in (_by_code, _by_label) if all(way(cell, column) is not None for cell in labelled)]
    ways = fitting if len(fitting) == 1 else [_by_code, _by_label]
    declared = listed([quoted(level) for level in column.levels], most=12)

    def read(cell: Cell) -> str:
        levels = {way(cell, column) for way in (ways if cell.label else [_by_code])}
        found = [level for level in levels if level is not None]
        if len(found) > 1:
            raise Unreadable("The code is one level and its value label is another. Export the column as text.")
        if not found:
            raise Unreadable(f"Not among the `levels` ({declared}). Add it there or under `missing`, or mend the file.")
        return found[0]

    return read
