"""Numbers as people write them. What could be read two ways is refused."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from analyses.extract.cells import Cell, Unreadable
from analyses.plan.tables import Column, DecimalMark

_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_TIDY = str.maketrans("\u2212\u2013\u2012\u2010\u2011\xa0\u202f\u2009\u2019", "-----   '")
_UNIT = re.compile(r"^(?:<? ?[+-]?)([£$€¥])|([%£$€¥])$")


def _pattern(point: str, group: str) -> re.Pattern[str]:
    """Groups are of three digits, or in India two before the last three."""
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{group} '])(?:(?:\d{{3}}(?P=group))*|(?:\d\d(?P=group))+)\d{{3}}"
    digits = rf"(?P<whole>{grouped}|\d*)(?:[{point}](?P<fraction>\d*))?"
    return re.compile(rf"(?P<sign>[+-]?) ?{digits}(?P<power>[eE][+-]?\d+)?", re.ASCII)


_PATTERNS: dict[DecimalMark, re.Pattern[str]] = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_SETTLE = "Give the column or its table `decimal_mark: point` or `decimal_mark: comma`."
_AMBIGUOUS = f"The mark could set off decimals or thousands. {_SETTLE}"
_MIXED = f"Some numbers have a decimal point and others a decimal comma. Mend the file. {_SETTLE}"
_FRACTION = "Other values in the column have a % sign, so this could be a fraction or a percentage. Write all alike."
_NOT_A_NUMBER = "Not a number. Mend the file, or list a code for no value under `missing`."


def plain(text: str) -> float | None:
    """As software writes it. `float` alone would also take inf, nan and 1_000."""
    return number if _PLAIN.fullmatch(text) and math.isfinite(number := float(text)) else None


def _bare(text: str) -> tuple[str, str]:
    """The text without its percent or currency sign, and that sign."""
    unit = (match[1] or match[2]) if (match := _UNIT.search(text)) else ""
    return text.replace(unit, "", 1).translate(_TIDY).strip(), unit


def _readings(text: str) -> dict[DecimalMark, float]:
    """What it would be with each decimal mark."""
    text = _bare(text)[0].removeprefix("<").lstrip()
    found = {}
    for mark, pattern in _PATTERNS.items():
        if (match := pattern.fullmatch(text)) and (match["whole"] or match["fraction"]):
            whole = match["whole"].replace(match["group"] or " ", "")
            number = float(f"{match['sign']}{whole}.{match['fraction'] or 0}{match['power'] or ''}")
            if math.isfinite(number):
                found[mark] = number
    return found


def marks_shown(cells: Iterable[Cell]) -> set[DecimalMark]:
    """The decimal marks of those values that can be read only one way."""
    marks: set[DecimalMark] = set()
    for cell in cells:
        if not cell.stored and ("," in cell.text or ("point" not in marks and "." in cell.text)):
            readings = _readings(cell.text)
            marks.update(readings if len(readings) == 1 else ())
    return marks


@dataclass(frozen=True)
class Notation:
    """How one column writes its numbers."""

    column: Column
    marks: set[DecimalMark]
    units: set[str]
    commas_nearby: bool
    """Whether the file gives cause to doubt that 1.234 is a little over one."""

    @classmethod
    def of(cls, column: Column, cells: list[Cell], commas_nearby: bool) -> "Notation":
        marks = {column.decimal_mark} if column.decimal_mark else marks_shown(cells)
        dressed = (cell.text for cell in cells if not (cell.text[:1].isdigit() and cell.text[-1:].isdigit()))
        units = {_bare(text)[1] for text in dressed if _readings(text)} - {""}
        return cls(column, marks, units, commas_nearby)

    def value(self, cell: Cell) -> float:
        """The number as written, whatever stands round it."""
        usual = self.marks == {"point"} or not (self.marks or self.commas_nearby)
        if (cell.stored or usual or "." not in cell.text) and (number := plain(cell.text)) is not None:
            return number
        if not (readings := _readings(cell.text)):
            raise Unreadable(_NOT_A_NUMBER)
        if len(numbers := set(readings.values())) == 1 and len(readings) > 1:
            return numbers.pop()
        if len(self.marks) > 1:
            raise Unreadable(_MIXED)
        if usual and "," not in cell.text:
            return readings.get("point", numbers.pop())
        if not self.marks:
            raise Unreadable(_AMBIGUOUS)
        (mark,) = self.marks
        if mark not in readings:
            raise Unreadable(
                f"Not a number with `decimal_mark: {mark}`. Mend the file, or the column's `decimal_mark`."
            )
        return readings[mark]

    def read(self, cell: Cell) -> float:
        if cell.day:
            raise Unreadable("The file holds a date, not a number. Give the column `type: date`.")
        number = self.value(cell)
        if self.units:
            self._require_alike(number, _bare(cell.text)[1])
        if "<" in cell.text:
            if not self.column.below_limit:
                raise Unreadable("This is below a limit. Give the column `below_limit: half`, `limit` or `zero`.")
            return {"half": number / 2, "limit": number, "zero": 0.0}[self.column.below_limit]
        if cell.label and plain(cell.label) not in (None, number):
            raise Unreadable("The value is labelled as a different number. Export the column as plain numbers.")
        return number

    def _require_alike(self, number: float, unit: str) -> None:
        if unit and len(self.units) > 1:
            raise Unreadable("The column's values are in different units. Export them in one.")
        if not unit and "%" in self.units and 0 < abs(number) <= 1:
            raise Unreadable(_FRACTION)
