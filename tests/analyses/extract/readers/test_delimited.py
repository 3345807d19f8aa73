import pytest

from analyses.extract.cells import Unreadable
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
