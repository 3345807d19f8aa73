import csv
import io
import random

import pytest

from analyses import limits
from analyses.extract.cells import Unreadable
from analyses.extract.readers import records
from analyses.extract.readers.delimited import read_csv


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_csv(path, {"id", "town"})

    return read


def texts(grid, header):
    cells = grid.columns[header]
    return [cells.distinct[code].text for code in cells.codes]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(("separator", "ending"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_each_way_of_saving_reads_the_same(read, encoding, separator, ending):
    rows = [['"id"', "town "], ["007", ' "Città, Sud "'], ["8", "Århus\xa0"]]
    grid = read(ending.join(separator.join(row) for row in rows).encode(encoding))
    assert (texts(grid, "id"), texts(grid, "town")) == (["007", "8"], ["Città, Sud", "Århus"])
    assert bool(grid.columns["town"].caution) == (encoding == "cp1252")


def test_rows_are_numbered_as_in_a_spreadsheet(read):
    assert list(read('\nid,town\n1,"two\nlines"\n\n2,x\n  \n').rows) == [3, 5]


def test_ragged_rows_are_reported_and_never_shifted(read):
    grid = read("id,town\n1,a,\n2\n3,c\n4,d,e\n")
    assert [fault.rows for fault in grid.faults] == [[2, 5], [3]]
    assert texts(grid, "town") == ["c"]


def test_an_unclosed_quote_does_not_swallow_later_rows(read):
    with pytest.raises(Unreadable, match="quotation mark") as raised:
        read('id,town\n1,a\n2,"b\n3,c\n')
    assert raised.value.rows == [3]


def test_bytes_of_no_known_encoding_spoil_only_their_column(read):
    grid = read(b"id,town\n\xc3\xa9,\x81\n")
    assert (texts(grid, "id"), list(grid.unreadable)) == (["é"], ["town"])


def test_a_very_long_cell(read):
    assert texts(read(f"id,note\n1,{'x' * 200_000}\n"), "id") == ["1"]


@pytest.mark.parametrize(("content", "reason"), [(b"", "empty"), (b"\n \n", "empty"), (b"PK\x03\x04", "workbook")])
def test_what_is_not_csv(read, content, reason):
    with pytest.raises(Unreadable, match=reason):
        read(content)


@pytest.mark.parametrize(
    "content",
    [
        "Export, 2024\n\nid;town;dose\n1;a;1,5\n2;b;2,5\n",
        "Dataset Name:\tAll\nCRF1\tEntry\tE1\n\nStudy Subject ID\ttown\tdose\t\n1\ta\t1\t\n2\tb\t2\t\n",
    ],
)
def test_the_headers_are_found_without_a_plan(tmp_path, content):
    (path := tmp_path / "table.csv").write_text(content, encoding="utf-8")
    grid = read_csv(path, None)
    assert (list(grid.columns)[1:], texts(grid, "town")) == (["town", "dose"], ["a", "b"])


def test_too_many_rows(read, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 2)
    with pytest.raises(Unreadable, match="more than 2 rows"):
        read("id,town\n" + "1,a\n" * 3)


def random_table(draw):
    pieces = ["a", "é", "007", "1,5", ";", "\t", "|", '"', "\n", "\r\n", " ", "id", "\0", ""]
    rows = [[str(n), *("".join(draw.choices(pieces, k=draw.randrange(4))) for _ in "ab")] for n in range(30)]
    stream = io.StringIO(newline="")
    quoting = draw.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
    csv.writer(stream, delimiter=draw.choice(",;\t|"), quoting=quoting).writerows([["id", "town", "note"], *rows])
    return rows, stream.getvalue().encode(draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("seed", range(60))
def test_a_random_table_is_read_back_wherever_its_blocks_end(read, monkeypatch, seed):
    draw = random.Random(seed)
    monkeypatch.setattr(records, "BLOCK", draw.choice([1, 20, 100, 10_000]))
    rows, content = random_table(draw)
    grid = read(content)
    assert (grid.faults, list(grid.rows)) == ([], list(range(2, 32)))
    assert (texts(grid, "id"), texts(grid, "town")) == ([row[0] for row in rows], [row[1].strip() for row in rows])


@pytest.mark.parametrize("seed", range(150))
def test_a_damaged_file_is_read_or_refused_alike_by_both_parsers(read, monkeypatch, seed):
    draw = random.Random(seed)
    content = bytearray(random_table(draw)[1])
    for _ in range(draw.randrange(1, 4)):
        at = draw.randrange(len(content))
        content[at : at + draw.choice([0, 1, 30])] = draw.choice(
            [b'"', b",", b"\n", b"\r", b" ", b"", draw.randbytes(3)]
        )

    def outcome():
        try:
            grid = read(bytes(content))
        except Unreadable as fault:
            return fault.reason, fault.rows
        return list(grid.rows), [texts(grid, each) for each in grid.columns], [each.rows for each in grid.faults]

    monkeypatch.setattr(records, "BLOCK", draw.choice([1, 50, 10_000]))
    quick = outcome()
    monkeypatch.setattr(records, "_is_regular", lambda *_: False)
    assert quick == outcome()
