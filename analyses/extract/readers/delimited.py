"""CSV. The standard library splits it, because pandas pads short rows and shifts long ones without a word."""

import codecs
import csv
import io
from array import array
from collections.abc import Collection, Iterator
from itertools import chain
from pathlib import Path
from typing import TextIO

import numpy as np

from analyses.extract.cells import Cell, Cells, Grid, Unreadable
from analyses.extract.readers.encoding import UNKNOWN, WINDOWS, decoded

# Latin-1 maps bytes to characters one to one, which puts off decoding until the columns are apart.
_BYTES = "latin-1"
_LONGEST_CELL = 2**31 - 1
_QUOTES = "A quotation mark is never closed, or has text straight after it. Write one inside a quoted value twice."
_TOO_MANY = "There are more cells than headers. Put quotation marks round any value that holds the separator."
_TOO_FEW = "There are fewer cells than headers. The row may be cut short, or a value may hold an unquoted line break."


class _Column:
    def __init__(self) -> None:
        self.seen: dict[str, int] = {}
        self.codes = array("i")

    def cells(self) -> Cells:
        texts, caution = decoded([text.encode(_BYTES) for text in self.seen])
        return Cells([Cell(text.strip()) for text in texts], np.array(self.codes, dtype=np.intp), caution)


def read_csv(path: Path, wanted: Collection[str]) -> Grid:
    csv.field_size_limit(_LONGEST_CELL)
    with _opened(path) as stream:
        records = _records(stream)
        if not (first := next(records, None)):
            raise Unreadable("The file is empty. It needs a row of headers at least.")
        headers = [_header(text) for text in first[1]]
        columns = {position: _Column() for position, header in enumerate(headers) if header in wanted}
        rows, faults = _fill(columns, records, len(headers))
    grid = Grid(headers, np.array(rows, dtype=np.int64), {}, faults)
    for position, column in columns.items():
        try:
            grid.columns[headers[position]] = column.cells()
        except UnicodeDecodeError:
            grid.unreadable[headers[position]] = UNKNOWN
    return grid


def _opened(path: Path) -> TextIO:
    with path.open("rb") as file:
        start = file.read(4)
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return io.StringIO(path.read_bytes().decode("utf-16", "replace").encode().decode(_BYTES), newline="")
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise Unreadable("This is a workbook or an archive, not CSV. Save it as CSV.")
    stream = path.open(encoding=_BYTES, newline="")
    stream.read(len(codecs.BOM_UTF8) if start.startswith(codecs.BOM_UTF8) else 0)
    return stream


def _records(stream: TextIO) -> Iterator[tuple[int, list[str]]]:
    """Each row with its number in a spreadsheet, where an empty line counts and a quoted line break does not."""
    number = 0
    for line in stream:
        if line.strip(" \t\r\n"):
            break
        number += 1
    else:
        return
    # Only the header has a say in the separator, since no value may affect how another is read.
    separator = max(",;\t", key="".join(line.split('"')[::2]).count)
    try:
        for record in csv.reader(chain([line], stream), delimiter=separator, strict=True, skipinitialspace=True):
            number += 1
            if len(record) > 1 or (record and record[0]):
                yield number, record
    except csv.Error:
        raise Unreadable(_QUOTES, [number + 1]) from None


def _header(text: str) -> str:
    try:
        return text.encode(_BYTES).decode().strip()
    except UnicodeDecodeError:
        return text.encode(_BYTES).decode(WINDOWS, "replace").strip()


def _fill(
    columns: dict[int, _Column], records: Iterator[tuple[int, list[str]]], width: int
) -> tuple["array[int]", list[Unreadable]]:
    rows = array("q")
    ragged: dict[str, list[int]] = {}
    targets = [(position, column.seen, column.codes.append) for position, column in columns.items()]
    for number, record in records:
        if len(record) != width:
            ragged.setdefault(_TOO_MANY if len(record) > width else _TOO_FEW, []).append(number)
            continue
        rows.append(number)
        for position, seen, append in targets:
            append(seen.setdefault(record[position], len(seen)))
    return rows, [Unreadable(reason, numbers) for reason, numbers in ragged.items()]
