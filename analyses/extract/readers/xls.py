"""The sheets of an .xls, by calamine."""

from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from analyses.extract.cells import Unreadable
from analyses.extract.readers.worksheet import Merge, Row, Value

# calamine converts dates, but does not tell the date system. This is a Date1904 record that is set, and the start of
# the CalcPrecision record that always follows it ([MS-XLS] 2.1.7.20.3).
_FROM_1904 = bytes.fromhex("2200 0200 0100 0e00 0200")
# A protected .xlsx is wrapped in the same container as an .xls.
_WRAPPED = "EncryptedPackage".encode("utf-16-le")
_PASSWORD = "The workbook has a password. Save it without one."


class Xls:
    def __init__(self, path: Path) -> None:
        content = path.read_bytes()
        if _WRAPPED in content:
            raise Unreadable(_PASSWORD)
        try:
            self._book = CalamineWorkbook.from_filelike(BytesIO(content))
        except PasswordError:
            raise Unreadable(_PASSWORD) from None
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.hidden = {sheet.name: sheet.visible != SheetVisibleEnum.Visible for sheet in sheets}
        self.from_1904 = _FROM_1904 in content

    def close(self) -> None:
        self._book.close()

    def rows(self, name: str) -> Iterator[Row]:
        for number, row in enumerate(self._book.get_sheet_by_name(name).to_python(skip_empty_area=False), 1):
            yield number, {position: value for position, each in enumerate(row) if (value := Value.of(each))}

    def merges(self, name: str) -> list[Merge]:
        areas = self._book.get_sheet_by_name(name).merged_cell_ranges or []
        return [Merge(left, top + 1, bottom + 1) for (top, left), (bottom, _) in areas]
