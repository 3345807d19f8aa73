"""From a column's text to the type that the plan gives it. Each distinct value is typed once."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray

from analyses.extract.cells import Cell, Cells, Mask, Unreadable
from analyses.extract.dates import date_reader
from analyses.extract.findings import listed, quoted
from analyses.extract.levels import level_matcher, levels_in, usual_spellings
from analyses.extract.numbers import Notation, plain
from analyses.plan.spelling import canonical, matcher, trimmed
from analyses.plan.tables import Column

_WHOLE_NUMBER = re.compile(r"(-?[0-9]+)(?:\.0+|,00?)")
_YES = "yes y true t 1 checked \u2713 \u2714 ja oui sí si sim wahr vrai verdadero"
_NO = "no n false f 0 unchecked nein nee nej non não falsch faux falso"
_TRUTH = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_NO_VALUE = {"na", "n/a", "#n/a", "null"}
"""Missing too, in a column whose values cannot be words."""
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
    caution: str = ""


def typed(cells: Cells, column: Column, *, commas_nearby: bool = False, cutoff: date | None = None) -> TypedColumn:
    """`commas_nearby` says that the file may use decimal commas, and `cutoff` places a year of two digits."""
    is_missing = _missing_test(column)
    present = {code: cell for code, cell in enumerate(cells.distinct) if not is_missing(cell)}
    if column.type == "number":
        notation = Notation.of(column, list(present.values()), commas_nearby)
        present = _without_codes(present, notation)
    read = notation.read if column.type == "number" else _reader(column, list(present.values()), cutoff)
    values: list[Any] = [None] * len(cells.distinct)
    refused: dict[str, list[int]] = {}
    for code, cell in present.items():
        try:
            values[code] = read(cell)
        except Unreadable as fault:
            refused.setdefault(fault.reason, []).append(code)
    caution = _merge_spellings(values, cells) if column.type == "category" and not column.levels else ""
    return TypedColumn(
        _array(values, column).take(cells.codes),
        cells.where(code not in present for code in range(len(values))),
        {reason: np.isin(cells.codes, codes) for reason, codes in refused.items()},
        caution,
    )


def _merge_spellings(values: list[Any], cells: Cells) -> str:
    """Gives one spelling to values that differ only in letter case or spacing, and says so."""
    counts: Counter[str] = Counter()
    for value, count in zip(values, np.bincount(cells.codes, minlength=len(values)).tolist(), strict=True):
        if value is not None:
            counts[value] += count
    usual = usual_spellings(counts)
    values[:] = map(usual.get, values)
    merged = [f"{quoted(text)} as {quoted(meant)}" for text, meant in usual.items() if text != meant]
    return f"Read {listed(merged)}. If they differ, give the column `levels`." if merged else ""


def _array(values: list[Any], column: Column) -> ExtensionArray:
    if column.type == "category":
        labels = list(column.labels) or levels_in(value for value in values if value is not None)
        return pd.Categorical(values, categories=pd.Index(labels, dtype="str"))
    array: ExtensionArray = pd.Series(values, dtype=_DTYPES[column.type]).array
    return array


def _reader(column: Column, cells: Sequence[Cell], cutoff: date | None) -> Callable[[Cell], object]:
    if column.type == "date":
        return date_reader(column, cells, cutoff)
    if column.levels:
        return _level_reader(column, cells)
    return _boolean_reader(cells) if column.type == "boolean" else lambda cell: cell.shown


def _missing_test(column: Column) -> Callable[[Cell], bool]:
    codes = {trimmed(code) for code in column.missing}
    match = matcher([*codes, *column.levels])
    words = _NO_VALUE if column.type in ("number", "boolean", "date") else set()

    def is_missing(cell: Cell) -> bool:
        if codes and any(match(text) in codes for text in (cell.text, _plain(cell.text), cell.label) if text):
            return True
        if cell.blank:
            spellings = (cell.text, cell.label or cell.text, *([""] if cell.absent else []))
            return not any(text in column.levels for text in spellings)
        return cell.text.lower() in words

    return is_missing


def _without_codes(cells: dict[int, Cell], notation: Notation) -> dict[int, Cell]:
    """A number's `missing` codes match by value, however they are written."""
    codes = {plain(trimmed(code)) for code in notation.column.missing} - {None}

    def is_code(cell: Cell) -> bool:
        try:
            return "<" not in cell.text and notation.value(cell) in codes
        except Unreadable:
            return False

    return {code: cell for code, cell in cells.items() if not is_code(cell)} if codes else cells


def _plain(text: str) -> str:
    """Software that holds codes as floating point writes 1 as 1.0."""
    return match[1] if (match := _WHOLE_NUMBER.fullmatch(text)) else text


def _truth(text: str) -> bool | None:
    return _TRUTH.get(_plain(canonical(text)))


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


def _level_reader(column: Column, cells: Sequence[Cell]) -> Callable[[Cell], str]:
    match = level_matcher(column.levels)

    def level(*spellings: str) -> str | None:
        known = (text if text in column.levels else match(text) for text in spellings)
        return next((column.levels[text] for text in known if text is not None), None)

    def by_code(cell: Cell) -> str | None:
        return level(cell.text, "" if cell.absent else _plain(cell.text))

    def by_label(cell: Cell) -> str | None:
        return level(cell.label)

    # Labels may look like codes, as when 1, 2, 3 are labelled 0, 1, 2: then the plan means whichever fits them all.
    labelled = [cell for cell in cells if cell.label]
    fitting = [way for way in (by_code, by_label) if all(way(cell) is not None for cell in labelled)]
    ways = fitting if len(fitting) == 1 else [by_code, by_label]
    declared = listed([quoted(level) for level in column.levels], most=12)

    def read(cell: Cell) -> str:
        levels = {way(cell) for way in (ways if cell.label else [by_code])}
        found = [level for level in levels if level is not None]
        if len(found) > 1:
            raise Unreadable("The code is one level and its value label is another. Export the column as text.")
        if not found:
            raise Unreadable(f"Not among the `levels` ({declared}). Add it there or under `missing`, or mend the file.")
        return found[0]

    return read
