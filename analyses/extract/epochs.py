"""Dates that do not say when they count from: numbers of days, and years of two digits."""

import re
from calendar import isleap
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from analyses.extract.cells import Cell, Unreadable
from analyses.plan.tables import Column

EPOCHS = {"excel": date(1899, 12, 30), "sas": date(1960, 1, 1), "stata": date(1960, 1, 1)}

_COUNT = re.compile(r"(-?[0-9]{1,5})(?:[.,][0-9]+)?")
_FROM_1904 = 1462
# Excel takes 1900 for a leap year, so its first 60 days are out by one.
_EXCEL_DAYS = range(61, 73051)
_SURELY_EXCEL = range(32874, 73051)
"""1990 to 2099. In SAS, Stata or R, 2050 at the earliest."""
_YEARS = range(1900, 2100)
"""As Excel serials they would be days of 1905."""
_NEAR_FUTURE = 10
_CENTURY = "The year has two digits, and could be in either century. Give the column a `range` of under 100 years."


def _days(text: str) -> int | None:
    return int(match[1]) if (match := _COUNT.fullmatch(text)) else None


def is_count(text: str) -> bool:
    """Five digits: fewer may be a year, or a month and a year."""
    return (_days(text) or 0) >= 10_000


def may_be_count(text: str) -> bool:
    """Excel's serials have fewer than five digits until May 1927, but so do codes for no value, such as 9999."""
    return _days(text) is not None


def shows_excel(texts: Iterable[str]) -> bool:
    return any((_days(text) or 0) in _SURELY_EXCEL for text in texts)


def from_count(cell: Cell, epoch: str, *, in_excel: bool) -> date | None:
    """`epoch` is what the plan says, and `in_excel` what the column shows."""
    if (days := _days(cell.text)) is None or not (epoch or (in_excel and is_count(cell.text))):
        return None
    if epoch not in ("", "excel"):
        return EPOCHS[epoch] + timedelta(days)
    if days not in _EXCEL_DAYS or days in _YEARS:
        return None
    return EPOCHS["excel"] + timedelta(days + _FROM_1904 * cell.from_1904)


class Century(NamedTuple):
    """The hundred years that a year of two digits falls in."""

    last: int
    doubtful: int
    """How many of the earliest could as well be a century later."""

    @classmethod
    def of(cls, column: Column, cutoff: date | None) -> "Century":
        """Centred on the column's `range`, so that a date just outside is warned of; or else up to next year."""
        low, high = column.range or (None, None)
        if isinstance(low, date) and isinstance(high, date) and high.year - low.year < 100:
            return cls(high.year + (99 - high.year + low.year) // 2, 0)
        return cls((cutoff or date.today()).year + 1, _NEAR_FUTURE)

    def place(self, day: date) -> date | None:
        back = (self.last - day.year) % 100
        if back >= 100 - self.doubtful:
            raise Unreadable(_CENTURY)
        year = self.last - back
        is_real = date.min.year <= year <= date.max.year and (isleap(year) or (day.month, day.day) != (2, 29))
        return day.replace(year=year) if is_real else None
