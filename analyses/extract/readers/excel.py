"""Excel workbooks, told apart by their content, since an export's ending often misleads."""

from collections.abc import Collection, Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import NamedTuple, Protocol

from analyses.extract.cells import UNSTATED, Grid, Layout, Unreadable
from analyses.extract.readers.delimited import read_csv
from analyses.extract.readers.headers import canonical
from analyses.extract.readers.worksheet import Merge, Row, grid_of, texts

_ZIP = b"PK"
_COMPOUND = b"\xd0\xcf\x11\xe0"
_TOP = 20


class Sheet(NamedTuple):
    name: str
    hidden: bool
    top: list[set[str]]
    """Its first rows, as `canonical` spells them."""


class Book(Protocol):
    hidden: dict[str, bool]
    """For each worksheet."""
    from_1904: bool

    def rows(self, name: str) -> Iterator[Row]: ...
    def merges(self, name: str) -> list[Merge]: ...
    def close(self) -> None: ...


def sheets(path: Path) -> list[Sheet] | None:
    """Those that hold anything; or None if the file is delimited text, as OpenClinica's "Excel" export is."""
    if not (book := _opened(path)):
        return None
    with closing(book):
        return [Sheet(name, hidden, top) for name, hidden in book.hidden.items() if (top := _top(book, name))]


def read_excel(path: Path, wanted: Collection[str] | None, layout: Layout = UNSTATED) -> Grid:
    """Reads `layout.sheet`, or else the first."""
    if not (book := _opened(path)):
        return read_csv(path, wanted, layout)
    with closing(book):
        if (name := layout.sheet or next(iter(book.hidden), "")) not in book.hidden:
            raise Unreadable("The workbook has no such sheet.")
        return grid_of(book.rows(name), book.merges(name), wanted, layout.header_row, book.from_1904)


def _top(book: Book, name: str) -> list[set[str]]:
    filled = (values for _, values in book.rows(name) if values)
    return [set(map(canonical, texts(values))) for values in islice(filled, _TOP)]


def _opened(path: Path) -> Book | None:
    with path.open("rb") as file:
        start = file.read(64)
    if start.startswith(_ZIP):
        from analyses.extract.readers.xlsx import Xlsx

        return Xlsx(path)
    if start.startswith(_COMPOUND):
        from analyses.extract.readers.xls import Xls

        return Xls(path)
    if start.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        raise Unreadable("This is a web page or XML, not a workbook. Open it in Excel, and save it as .xlsx.")
    if path.suffix.lower() != ".xls":
        raise Unreadable("This is not an Excel workbook, or it is damaged. Save it again.")
    return None
