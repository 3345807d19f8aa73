"""The sheets of an .xlsx. openpyxl parses them, since calamine gives neither error cells nor number formats."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH
from openpyxl.worksheet._reader import FORMULA_TAG, ROW_TAG, WorkSheetParser

from analyses import limits
from analyses.extract.readers.bounds import check_archive
from analyses.extract.readers.worksheet import ERROR, PERCENTAGE, UNCALCULATED, Merge, Row, Value

_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)["']""")
_LONGEST_MERGE = 100
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


class Xlsx:
    def __init__(self, path: Path) -> None:
        with ZipFile(path) as archive:
            check_archive(archive)
        # Given a path, openpyxl would go by its ending.
        self._file = path.open("rb")
        book: Any = load_workbook(self._file, read_only=True, data_only=True, keep_links=False)
        self._book = book
        self.hidden = {sheet.title: sheet.sheet_state != "visible" for sheet in self._book.worksheets}
        self.from_1904: bool = self._book.epoch == MAC_EPOCH
        self._shown = {number: self._display(style.numFmtId) for number, style in enumerate(book._cell_styles)}

    def close(self) -> None:
        self._file.close()

    def rows(self, name: str) -> Iterator[Row]:
        """The parser is used directly, as the public way trusts the sheet's declared size and pads rows out to it."""
        book, sheet = self._book, self._book[name]
        with sheet._get_source() as source:
            parser: Any = WorkSheetParser(
                source, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats
            )
            for _, element in iterparse(source):
                if element.tag == ROW_TAG:
                    number, cells = parser.parse_row(element)
                    values = ((cell["column"] - 1, self._value(cell, element[at])) for at, cell in enumerate(cells))
                    yield number, {position: value for position, value in values if value}
                    element.clear()
                    parser.row_dimensions.clear()

    def merges(self, name: str) -> list[Merge]:
        """They are listed after the cells, and searching for them is far quicker than parsing the sheet twice."""
        found: set[bytes] = set()
        with self._book[name]._get_source() as source:
            tail = b""
            while chunk := source.read(limits.MB):
                if b"mergeCell" in (text := tail + chunk):
                    found.update(_MERGE.findall(text))
                tail = text[-_LONGEST_MERGE:]
        areas: list[Any] = [range_boundaries(area.decode()) for area in found]
        return [Merge(left - 1, top, bottom) for left, top, _, bottom in areas]

    def _display(self, number: int) -> str:
        own = number - BUILTIN_FORMATS_MAX_SIZE
        return _LITERALS.sub("", BUILTIN_FORMATS.get(number, "") if own < 0 else self._book._number_formats[own])

    def _value(self, cell: Any, element: Element) -> Value | None:
        value = cell["value"]
        if value is None:
            # A formula whose result is empty text has been calculated, and says so by its type.
            uncalculated = element.find(FORMULA_TAG) is not None and element.get("t") != "str"
            return Value("=", UNCALCULATED) if uncalculated else None
        if cell["data_type"] == "e":
            return Value(value, ERROR)
        if cell["data_type"] != "n":
            return Value.of(value)
        display = self._shown.get(cell["style_id"], "")
        if len(display) > 1 and not display.strip("0") and value >= 0 and value == int(value):
            return Value(str(int(value)).zfill(len(display)))
        return Value(value, PERCENTAGE if "%" in display else "")
