"""Dates as people write them. Nothing is guessed: what could be read two ways is refused."""

import re
from calendar import monthrange
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime

from analyses.extract.cells import Cell, Unreadable
from analyses.extract.epochs import EPOCHS, Century, from_count, may_be_count, shows_excel
from analyses.plan.spelling import canonical
from analyses.plan.tables import Column

_MID_MONTH = 15
_NAMES = "january february march april may june july august september october november december"
_MONTHS = {word: number for number, name in enumerate(_NAMES.split(), 1) for word in (name, name[:3])} | {"sept": 9}

_YEAR = r"(?P<year>[1-9]\d{3})"
_ANY_YEAR = r"(?P<year>[1-9]\d{3}|\d\d)"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_TIME = r"(?:(?:[t:]|,? +)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m|z|utc|[+-]\d\d(?::?\d\d)?)?)?"
_UNKNOWN_DAY = r"(?:unk?|uk|nk|xx|--|\?\?|00)"


def _patterns(*sources: str) -> list[re.Pattern[str]]:
    return [re.compile(source, re.ASCII | re.IGNORECASE) for source in sources]


_WHOLE = _patterns(
    rf"{_YEAR}[-/.](?P<month>\d\d?|[a-z]+)[-/.](?P<day>\d\d?){_TIME}",
    rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)(?:t\d{{4,6}}z?)?",
    rf"{_WEEKDAY}(?P<day>\d\d?)(?:st|nd|rd|th)?[-/. ]{{0,2}}(?P<month>[a-z]+)[-/., ]{{0,2}}{_YEAR}{_TIME}",
    rf"{_WEEKDAY}(?P<month>[a-z]+)[-/. ]{{1,2}}(?P<day>\d\d?)(?:st|nd|rd|th)?[-/, ]{{1,2}}{_YEAR}{_TIME}",
)
_DAYLESS = _patterns(
    rf"{_YEAR}[-/](?P<month>\d\d?)(?:[-/]{_UNKNOWN_DAY})?",
    rf"(?:{_UNKNOWN_DAY}[-/. ])?(?P<month>\d\d?)[-/.]{_YEAR}",
    rf"(?:{_UNKNOWN_DAY}[-/. ]?)?(?P<month>[a-z]+)[-/., ]{{0,2}}{_YEAR}",
)
_YEAR_ALONE = _patterns(
    rf"(?:{_UNKNOWN_DAY}[-/. ]?){{0,2}}(?P<year>(?:19|20)\d\d)(?:[-/]{_UNKNOWN_DAY}){{0,2}}",
)
(_EITHER_WAY,) = _patterns(rf"(?P<first>\d\d?)[-/.] ?(?P<second>\d\d?)[-/.] ?{_ANY_YEAR}{_TIME}")
_SHORT_YEAR = _patterns(
    rf"(?P<day>\d\d?)[-/. ]?(?P<month>[a-z]{{3,}})[-/. ]?(?P<year>\d\d){_TIME}",
    rf"(?P<month>[a-z]+) (?P<day>\d\d?), (?P<year>\d\d){_TIME}",
)

_NOT_A_DATE = "Not a date. Write it as 2024-03-31, give the column a `format`, or list a code under `missing`."
_NO_DAY = "The date has no day. Give the column `partial: mid-month` to take the 15th."
_NO_MONTH = "The date is only a year. Give the column `year_alone: missing`, or `partial: earliest` or `latest`."
_AMBIGUOUS = "The day and month could be either way round. Give the column a `format`, such as '%d/%m/%Y'."
_MIXED = "Some dates have the day first and others the month. Mend the file, and give the column a `format`."
_YEAR_FIRST = "The year could be first or last. Give the column a `format`, such as '%d/%m/%y' or '%y/%m/%d'."
_WHOSE_DAYS = "Not a date, unless it counts days. Then give `format: excel`, `sas` or `stata`; or list it as `missing`."


def date_reader(column: Column, cells: Sequence[Cell], cutoff: date | None = None) -> Callable[[Cell], date | None]:
    """How to read each of `cells`, which between them may settle whether the day or the month comes first."""
    epoch = column.format.lower() if column.format.lower() in EPOCHS else ""
    pattern = "" if epoch else column.format
    texts = [canonical(cell.text) for cell in cells if not cell.day]
    orders = set() if pattern else _orders_shown(texts)
    in_excel = shows_excel(texts)
    century = Century.of(column, cutoff)

    def read(cell: Cell) -> date | None:
        if cell.day:
            return cell.day
        text = canonical(cell.text)
        if (not pattern or in_excel) and (day := from_count(cell, epoch, in_excel=in_excel)):
            # Some formats, such as %y%j, are five digits themselves.
            return (_by_format(cell.text, column, century) if pattern else None) or day
        day = _by_format(cell.text, column, century) if pattern else _by_sight(text, orders, century)
        if day:
            return day
        if month := _matching(_DAYLESS, text):
            return _in_month(month, column)
        if year := _matching(_YEAR_ALONE, text):
            return _in_year(year, column)
        if column.format:
            raise Unreadable(f"Not a date in the `format` '{column.format}'.")
        raise Unreadable(_WHOSE_DAYS if may_be_count(text) else _NOT_A_DATE)

    return read


def _date(year: str, month: str = "1", day: str = "1") -> date | None:
    """A year of two digits is put in the 2000s, until `Century` places it."""
    try:
        return date(int(year.rjust(3, "0").rjust(4, "2")), _MONTHS.get(month.lower()) or int(month), int(day))
    except ValueError:
        return None


def _matching(patterns: list[re.Pattern[str]], text: str) -> date | None:
    for pattern in patterns:
        if (match := pattern.fullmatch(text)) and (day := _date(**match.groupdict())):
            return day
    return None


def _readings(text: str) -> dict[str, date]:
    """The real dates that 03/04/2021 or its like could be, under the part that comes first."""
    if not (match := _EITHER_WAY.fullmatch(text)):
        return {}
    first, second, year = match.groups()
    both = {"day": _date(year, second, first), "month": _date(year, first, second)}
    return {order: day for order, day in both.items() if day}


def _orders_shown(texts: Iterable[str]) -> set[str]:
    parts = {text: match.groups() for text in texts if (match := _EITHER_WAY.fullmatch(text))}
    orders = {order for text in parts if len(readings := _readings(text)) == 1 for order in readings}
    return {"year"} if _may_start_with_year(parts) else orders


def _may_start_with_year(parts: dict[str, tuple[str, ...]]) -> bool:
    """Whether all would be dates as year, month and day, and the last part varies as days would."""
    if not parts or not all(
        len(year) == len(day) == 2 and _date(year, month, day) for year, month, day in parts.values()
    ):
        return False
    firsts, _, lasts = (len(set(each)) for each in zip(*parts.values(), strict=True))
    return firsts < lasts or (firsts == lasts and any("-" in text for text in parts))


def _by_sight(text: str, orders: set[str], century: Century) -> date | None:
    if not (match := _EITHER_WAY.fullmatch(text)):
        return _matching(_WHOLE, text) or ((day := _matching(_SHORT_YEAR, text)) and century.place(day))
    if "year" in orders:
        raise Unreadable(_YEAR_FIRST)
    if not (readings := _readings(text)):
        return None
    if len(orders) > 1:
        raise Unreadable(_MIXED)
    days = {day for order, day in readings.items() if order in orders or not orders}
    if len(days) > 1:
        raise Unreadable(_AMBIGUOUS)
    return century.place(days.pop()) if len(match["year"]) == 2 else days.pop()


def _by_format(text: str, column: Column, century: Century) -> date | None:
    # strptime fills in whatever the format leaves out, from 1 January 1900.
    if not (re.search("%[Yy]", column.format) and re.search("%[mbBj]", column.format)):
        raise Unreadable(f"The `format` '{column.format}' needs a year and a month, as in '%d/%m/%Y'.")
    try:
        when = datetime.strptime(text, column.format)
    except (ValueError, re.error):
        return _written_in_full(text, column.format)
    # With nothing between the fields, strptime would take 202011 for 1 January.
    if re.search("%[dmYy]%[dmYy]", column.format) and when.strftime(column.format).lower() != text.lower():
        return None
    day = century.place(when.date()) if "%y" in column.format else when.date()
    return day if not day or re.search("%[dj]", column.format) else _in_month(day, column)


def _written_in_full(text: str, pattern: str) -> date | None:
    """A date such as 2021-04-03 has one meaning whatever the format, unless that puts the day after the year."""
    return None if re.search("%[Yy].?%d", pattern) else _matching(_WHOLE, canonical(text))


def _in_month(month: date, column: Column) -> date:
    if not column.partial:
        raise Unreadable(_NO_DAY)
    last = monthrange(month.year, month.month)[1]
    return month.replace(day={"earliest": 1, "mid-month": _MID_MONTH, "latest": last}[column.partial])


def _in_year(year: date, column: Column) -> date | None:
    if column.year_alone:
        return None
    if column.partial not in ("earliest", "latest"):
        raise Unreadable(_NO_MONTH)
    return year if column.partial == "earliest" else year.replace(month=12, day=31)
