"""CSV, TSV and their like: the encoding, the delimiter and the headers. `records` reads what is below them."""

import codecs
import csv
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TextIO

from analyses.extract.cells import UNSTATED, Grid, Layout, Unreadable
from analyses.extract.readers import headers
from analyses.extract.readers.bounds import check_shape
from analyses.extract.readers.encoding import BYTES, UNKNOWN, WINDOWS
from analyses.extract.readers.records import Body, Shape, lines, split
from analyses.plan.decoding import wide_encoding

_DELIMITERS = ",;\t|"
_HEAD_SIZE = 2**22
_SAMPLE = 100
_EMPTY = "The file is empty. It needs a row of headers at least."


class _Head(NamedTuple):
    """The first rows, as one delimiter would split them."""

    delimiter: str
    rows: list[list[str]]
    at: int
    """The position of the headers."""

    @property
    def headers(self) -> list[str]:
        return self.rows[self.at] if self.at < len(self.rows) else []

    @property
    def below(self) -> list[list[str]]:
        return [row for row in self.rows[self.at + 1 :][:_SAMPLE] if any(row)]


def read_csv(path: Path, wanted: Collection[str] | None, layout: Layout = UNSTATED) -> Grid:
    csv.field_size_limit(2**31 - 1)
    with _opened(path, layout) as stream:
        start, encoding = stream.tell(), stream.encoding
        head = _head(_after_hint(stream, layout), wanted, layout, encoding)
        if not any(head.headers):
            raise Unreadable(f"Row {layout.header_row}, the `header_row`, is empty." if layout.header_row else _EMPTY)
        names = headers.respelt(head.headers, wanted)
        positions = [at for at, name in enumerate(names) if (name if wanted is None else name in wanted)]
        check_shape(0, len(names), len(positions))
        stream.seek(start)
        _skip(_after_hint(stream, layout)[1], head)
        body = Body(Shape(head.delimiter, _width(head), len(names)), positions, head.at + 1)
        body.read(stream, layout.sample)
    grid = Grid(names, body.rows(), {}, body.faults(), delimiter=head.delimiter)
    for position in positions:
        try:
            grid.columns[names[position]] = body.cells(position, stated=encoding != BYTES)
        except UnicodeError:
            grid.unreadable[names[position]] = UNKNOWN if encoding == BYTES else f"The text is not valid {encoding}."
    return grid


def _opened(path: Path, layout: Layout) -> TextIO:
    """What the file says of its own encoding comes before what the plan says."""
    with path.open("rb") as file:
        start = file.read(4)
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise Unreadable("This is a workbook or an archive, not CSV. Give it the right ending, or save it as CSV.")
    if start.startswith(codecs.BOM_UTF8):
        stream = path.open(encoding=BYTES, newline="")
        stream.read(len(codecs.BOM_UTF8))
        return stream
    stated = codecs.lookup(layout.encoding).name if layout.encoding else ""
    if stated in ("utf-16", "utf-32") and not wide_encoding(start):
        raise Unreadable(f"The file is not {stated}. Mend the table's `encoding`, or leave it out.")
    return path.open(encoding=wide_encoding(start) or stated or BYTES, errors="replace", newline="")


def _after_hint(stream: TextIO, layout: Layout) -> tuple[str, Iterator[str]]:
    """The possible delimiters, and the lines. Excel obeys a first line such as `sep=;`, and does not number it."""
    start = stream.tell()
    first = stream.readline(20).rstrip("\r\n").strip('"')
    hint = first[4:5] if first.lower().startswith("sep=") and len(set(first[4:])) == 1 else ""
    if not hint.isascii() or hint.isalnum() or hint in ('"', "\0", " ", ""):
        hint = ""
        stream.seek(start)
    return layout.delimiter or hint or _DELIMITERS, lines(stream)


def _head(text: tuple[str, Iterator[str]], wanted: Collection[str] | None, layout: Layout, encoding: str) -> _Head:
    delimiters, every = text
    most = (layout.header_row or headers.FIRST_ROWS) + _SAMPLE
    first = [_readable(line) if encoding == BYTES else line for line in _some(every, 2 * most)]
    heads = []
    for delimiter in delimiters:
        rows = list(islice(split(first, delimiter, strict=False), most))
        at = layout.header_row - 1 if layout.header_row else headers.find(rows[: headers.FIRST_ROWS], wanted)
        heads.append(_Head(delimiter, rows, at))
    if wanted is None:
        return max(heads, key=_regularity)
    # Only the headers have a say in the delimiter, since no value may affect how another is read.
    sought = set(map(headers.canonical, wanted))
    return max(heads, key=lambda head: (headers.named(head.headers, sought), -head.at, len(head.headers)))


def _some(every: Iterable[str], most: int) -> Iterator[str]:
    size = 0
    for line in islice(every, most):
        yield line
        if (size := size + len(line)) > _HEAD_SIZE:
            return


def _readable(line: str) -> str:
    try:
        return line.encode(BYTES).decode()
    except UnicodeDecodeError:
        return line.encode(BYTES).decode(WINDOWS, "replace")


def _regularity(head: _Head) -> tuple[bool, int, int]:
    width = _width(head)
    return len(head.headers) > 1, sum(len(row) == width for row in head.below), len(head.headers)


def _skip(every: Iterator[str], head: _Head) -> None:
    for _ in islice(split(every, head.delimiter, strict=False), head.at + 1):
        pass


def _width(head: _Head) -> int:
    """How many cells a row has. The rows, or the headers, may all end in spare delimiters.

    One row with a spare cell is another matter: a delimiter inside a value may have pushed its cells along.
    """
    own = len(head.headers)
    named = max((at for at, header in enumerate(head.headers, 1) if header.strip()), default=0)
    widths = Counter(len(row) for row in head.below)
    usual = max(widths, key=widths.__getitem__, default=own)
    return usual if usual >= named and 2 * widths[usual] > widths.total() else own
