"""The `tables` of a plan: what is read from the extract, and what is derived from that."""

import codecs
from datetime import date
from pathlib import PureWindowsPath
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from analyses.blinding import Access
from analyses.plan.part import Part
from analyses.plan.variables import ALLOCATION, ColumnType

DecimalMark = Literal["point", "comma"]

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t"}


def _labels_by_value(given: Any) -> Any:
    if not isinstance(given, list):
        return given
    if not all(isinstance(level, str) for level in given):
        raise ValueError("Write levels as a list of text, or as a mapping from value to label.")
    if repeated := [level for level in given if given.count(level) > 1]:
        raise ValueError(f"The level '{repeated[0]}' is listed twice.")
    return {level: level for level in given}


def _as_list(given: Any) -> Any:
    return ["" if value is None else value for value in (given if isinstance(given, list) else [given])]


def _known_encoding(name: str) -> str:
    try:
        if name and "a".encode(name).decode(name, "replace") == "a" and "escape" not in codecs.lookup(name).name:
            return name
    except (LookupError, ValueError):
        pass
    if name:
        raise ValueError(f"'{name}' is not a known encoding. Give one such as utf-8, windows-1250 or mac-roman.")
    return name


def _one_character(given: str) -> str:
    mark = _DELIMITERS.get(given.lower(), given)
    if len(mark) > 1 or not mark.isascii() or mark.isalnum() or mark in ('"', "\r", "\n", "\0", " "):
        raise ValueError("A `delimiter` is comma, semicolon, tab, or one punctuation mark in quotes.")
    return mark


class Typed(Part):
    type: ColumnType
    """What its values are."""
    label: str = ""
    """What reports call it."""
    access: Access | None = None
    """Who may see it. By default, the most restricted of its table and its inputs."""
    levels: Annotated[dict[str, str], BeforeValidator(_labels_by_value)] = {}
    """A category's levels: a list, or a mapping from value to label. The first is the reference."""
    range: tuple[float, float] | tuple[date, date] | None = None
    """The lowest and highest plausible value. One outside gives a warning, and is kept."""
    decimals: int | None = Field(None, ge=0, le=10)
    """The decimals that a number is recorded to. By default they are judged from the data."""

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.levels.values()))

    @model_validator(mode="after")
    def _suits_type(self) -> Self:
        if self.levels and self.type != "category":
            raise ValueError(f"Only a category has levels, and this is a {self.type}.")
        if self.range:
            low, high = self.range
            if self.type != ("date" if isinstance(low, date) else "number"):
                raise ValueError("A range is two numbers for a number, or two dates for a date.")
            if low > high:  # type: ignore[operator]
                raise ValueError("A range gives its lower end first.")
        return self


class Column(Typed):
    source: str = ""
    """Its header in the file, if not its name."""
    missing: list[str] = []
    """Codes that mean missing, besides blank, `.` and `NA`."""
    format: str = ""
    """How a date is written, such as `%d/%m/%Y`; or `excel`, `sas` or `stata` for a count of days."""
    decimal_mark: DecimalMark | None = None
    """A number's decimal mark, if not its table's. With `comma`, 1,234 is a little over one."""
    partial: Literal["mid-month", "earliest", "latest"] | None = None
    """Take a date that has no day as the 15th; or any partial date as the first or last day that it could be."""
    year_alone: Literal["missing"] | None = None
    """Take a date that is only a year as missing."""
    below_limit: Literal["half", "limit", "zero"] | None = None
    """What a number written like `<0.5` counts as: half the limit of quantification, the limit, or zero."""

    @model_validator(mode="after")
    def _options_suit_type(self) -> Self:
        if (self.format or self.partial or self.year_alone) and self.type != "date":
            raise ValueError("Only a date has `format`, `partial` or `year_alone`.")
        if (self.below_limit or self.decimal_mark) and self.type != "number":
            raise ValueError("Only a number has `below_limit` or `decimal_mark`.")
        return self


class Derived(Typed):
    sql: str
    """A DuckDB expression or scalar subquery."""
    over: str = ""
    """Another table. `sql` is then an aggregate over the participant's rows in it."""

    def query(self, table: str) -> str:
        if not self.over:
            return self.sql
        other, own = ('"' + name.replace('"', '""') + '"' for name in (self.over, table))
        return f"select (\n{self.sql.strip().removesuffix(';')}\n) from {other} where {other}.id = {own}.id"


class Table(Part):
    file: str = ""
    """The file that holds it. By default, the table's name with any supported ending."""
    sheet: str = ""
    """The sheet of a workbook that holds it."""
    encoding: Annotated[str, AfterValidator(_known_encoding)] = ""
    """The file's encoding, such as `windows-1250`, if it is not Unicode or Windows-1252."""
    delimiter: Annotated[str, AfterValidator(_one_character)] = ""
    """What separates a text file's cells: `comma`, `semicolon`, `tab` or a character. By default the headers tell."""
    header_row: int | None = Field(None, ge=1)
    """The number of the row that holds the headers. By default, the first that has most of those declared."""
    decimal_mark: DecimalMark | None = None
    """The decimal mark of its numbers. By default, each column's own values tell."""
    rows: dict[str, Annotated[list[str], BeforeValidator(_as_list), Field(min_length=1)]] = {}
    """Keeps only the rows that have, under each of these headers, the value or one of the values. One may be blank."""
    id: str = ""
    """The header of the column that identifies the participant. A table without one is a lookup."""
    label: str = ""
    """What its rows are, in the plural, such as "Babies"."""
    access: Access = Access.OPEN
    """Restricts its columns and the very number of its rows."""
    columns: dict[str, Column] = {}
    """The columns to read, under the names that the rest of the plan uses. No other is loaded."""
    derive: dict[str, Derived] = {}
    """Columns that SQL works out from the others."""

    def is_allocation(self, name: str) -> bool:
        """Whether, under this name, it would read the file that supplies the allocation apart."""
        return PureWindowsPath(self.file or name).stem.casefold() == ALLOCATION
