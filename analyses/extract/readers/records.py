"""The rows of a delimited file, a block at a time.

Arrow is quick, but lets a stray quotation mark swallow the rows after it and cannot number rows. So it is given only
blocks that are shown to be regular. The standard library splits any other, strictly, and says which rows are at fault.
"""

import csv
import io
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple, TextIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from analyses import limits
from analyses.extract.cells import Cell, Cells, Rows, Unreadable
from analyses.extract.readers.bounds import check_shape
from analyses.extract.readers.encoding import BYTES, decoded
from analyses.plan.spelling import trimmed

BLOCK = 2**23
_LONGEST_LINE = 64 * limits.MB
_QUOTES = "A quotation mark is never closed, or has text straight after it. Write one inside a quoted value twice."
_TOO_MANY = "There are more cells than headers. Put quotation marks round any value that holds the separator."
_TOO_FEW = "There are fewer cells than headers. The row may be cut short, or a value may hold an unquoted line break."


class Shape(NamedTuple):
    delimiter: str
    width: int
    """The cells in each row."""
    headed: int
    """The cells in the row of headers. Any beyond them must be empty."""


def split(text: Iterable[str], delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    return csv.reader(text, delimiter=delimiter, strict=strict, skipinitialspace=True)


def lines(stream: TextIO) -> Iterator[str]:
    while line := stream.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE:
            raise Unreadable(f"A line is longer than {limits.in_words(_LONGEST_LINE)}. This is not a table.")
        yield line


class Body:
    """Rows are numbered as in a spreadsheet, where an empty line counts and a quoted line break does not."""

    def __init__(self, shape: Shape, positions: list[int], number: int) -> None:
        self.shape = shape
        self.number = number
        """Of the last row read."""
        self.count = 0
        self.numbers: list[Rows] = [np.empty(0, dtype=np.int64)]
        self.chunks: dict[int, list[pa.Array]] = {position: [] for position in positions}
        self.ragged: dict[str, list[int]] = {}

    def read(self, stream: TextIO, one_block: bool = False) -> None:
        encoding = BYTES if stream.encoding == BYTES else "utf-8"
        while block := stream.read(BLOCK) + next(lines(stream), ""):
            if not self._quickly(block.encode(encoding, "replace")):
                self._carefully(block, stream, encoding)
            check_shape(self.count + sum(map(len, self.ragged.values())), self.shape.headed, len(self.chunks))
            if one_block:
                return

    def rows(self) -> Rows:
        return np.concatenate(self.numbers)

    def faults(self) -> list[Unreadable]:
        return [Unreadable(reason, numbers) for reason, numbers in self.ragged.items()]

    def cells(self, position: int, *, stated: bool) -> Cells:
        """Raises UnicodeError. Where the encoding was `stated`, what did not fit it is by now U+FFFD."""
        kind = pa.dictionary(pa.int32(), pa.large_binary())
        column = pa.chunked_array(self.chunks.pop(position), kind).combine_chunks()
        texts, caution = decoded(column.dictionary.to_pylist())
        if stated and any("\ufffd" in text for text in texts):
            raise UnicodeError
        return Cells([Cell(trimmed(text)) for text in texts], column.indices.to_numpy().astype(np.intp), caution)

    def _add(self, numbers: Rows, columns: Iterable[pa.Array]) -> None:
        self.numbers.append(numbers)
        self.count += len(numbers)
        for chunks, column in zip(self.chunks.values(), columns, strict=True):
            chunks.append(column.dictionary_encode())

    def _quickly(self, block: bytes) -> bool:
        delimiter, width, headed = self.shape
        if width < 2 or max(self.chunks, default=0) >= width or not _is_regular(block, delimiter):
            return False
        names = [str(position) for position in range(width)]
        read, spare = [names[position] for position in self.chunks], names[headed:]
        included = read + spare or names[:1]
        try:
            table = arrow_csv.read_csv(
                pa.BufferReader(block),
                arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=len(block) + 1),
                arrow_csv.ParseOptions(delimiter=delimiter, newlines_in_values=True),
                arrow_csv.ConvertOptions(
                    include_columns=included, column_types=dict.fromkeys(included, pa.large_binary())
                ),
            )
        except pa.ArrowInvalid:
            return False
        if any(pc.max(pc.binary_length(table[name])).as_py() for name in spare):
            return False
        self._add(np.arange(len(table)) + self.number + 1, (table[name].combine_chunks() for name in read))
        self.number += len(table)
        return True

    def _carefully(self, block: str, stream: TextIO, encoding: str) -> None:
        """Reads on past the block, if that ends inside a quoted value."""
        own = io.StringIO(block, newline="")
        numbers: list[int] = []
        columns: dict[int, list[bytes]] = {position: [] for position in self.chunks}
        try:
            for record in split(chain(own, lines(stream)), self.shape.delimiter, strict=True):
                self.number += 1
                if self._fits(record):
                    numbers.append(self.number)
                    record += [""] * (self.shape.headed - len(record))
                    for position, column in columns.items():
                        column.append(record[position].encode(encoding, "replace"))
                if own.tell() == len(block):
                    break
        except csv.Error:
            raise Unreadable(_QUOTES, [self.number + 1]) from None
        self._add(np.array(numbers, dtype=np.int64), (pa.array(each, pa.large_binary()) for each in columns.values()))

    def _fits(self, record: list[str]) -> bool:
        _, width, headed = self.shape
        if len(record) == width > 1 and not any(map(str.strip, record[headed:])):
            return True
        # Ctrl-Z ends a file from some old programs.
        if not "".join(record).strip(" \t\xa0\x1a"):
            return False
        if len(record) != width or width > 1:
            self.ragged.setdefault(_TOO_FEW if len(record) < width else _TOO_MANY, []).append(self.number)
        return len(record) == width == 1


def _is_regular(block: bytes, delimiter: str) -> bool:
    """Whether it has no empty line, and every quotation mark opens a cell, closes one or is doubled inside one."""
    mark = f"\\x{ord(delimiter):02x}"
    filled = rf'(?:"(?:[^"]|"")*"|[^"\r\n{mark}]+)'
    record = rf"(?:{filled}|{filled}?(?:{mark}{filled}?)+)"
    pattern = rf"\A{record}(?:(?:\r\n?|\n){record})*(?:\r\n?|\n)?\z"
    # Arrow would drop a byte-order mark from the start of a block.
    if block.startswith(b"\xef\xbb\xbf"):
        return False
    return bool(pc.match_substring_regex(pa.array([block], pa.large_binary()), pattern)[0].as_py())
