from datetime import date

import pandas as pd
import pyreadstat
import pytest

from analyses.extract.cells import Cell, Unreadable
from analyses.extract.readers.sas import read_xpt


@pytest.fixture(params=[5, 8])
def write(request, tmp_path):
    def write(columns, **options):
        path = tmp_path / "table.xpt"
        pyreadstat.write_xport(pd.DataFrame(columns), path, file_format_version=request.param, **options)
        return path

    return write


def cells(path, header):
    column = read_xpt(path, {header}).columns[header]
    return [column.distinct[code] for code in column.codes]


def test_whole_numbers_have_no_decimals_and_zero_is_zero(write):
    path = write({"ID": [1001.0, 0.0, 25.1, None]})
    assert cells(path, "ID") == [
        Cell("1001", stored=True),
        Cell("0", stored=True),
        Cell("25.1", stored=True),
        Cell(".", absent=True),
    ]


@pytest.mark.parametrize(
    ("display", "stored", "day"),
    [
        *[(display, 22373, date(2021, 4, 3)) for display in ("DATE9.", "YYMMDD10.", "E8601DA10.", "DDMMYYS10.")],
        *[(display, 22373 * 86400 + 86399, date(2021, 4, 3)) for display in ("DATETIME20.", "E8601DT19.", "DTDATE9.")],
        ("TIME8.", 22373, None),
        ("BEST12.", 22373, None),
        ("DATE9.", 1e15, None),
    ],
)
def test_the_format_tells_a_date(write, display, stored, day):
    path = write({"WHEN": [float(stored)]}, variable_format={"WHEN": display})
    assert cells(path, "WHEN")[0].day == day


def test_each_column_has_its_own_encoding(write):
    path = write({"NOTE": ["cafQ noir"], "TOWN": ["Århus"]})
    path.write_bytes(path.read_bytes().replace(b"cafQ", b"caf\xe9"))
    note, town = read_xpt(path, {"NOTE", "TOWN"}).columns.values()
    assert (note.distinct, town.distinct) == ([Cell("café noir")], [Cell("Århus")])
    assert note.caution and not town.caution


def test_no_rows(write):
    assert cells(write({"AGE": pd.Series([], dtype=float)}), "AGE") == []


@pytest.mark.parametrize("lost", [1, 80, 160])
def test_a_file_cut_short_is_refused(write, lost):
    path = write({"NOTE": ["x" * 37] * 50})
    path.write_bytes(path.read_bytes()[:-lost])
    with pytest.raises(Unreadable, match="cut short"):
        read_xpt(path, {"NOTE"})


def test_a_second_data_set_is_not_read_as_more_rows(write):
    path = write({"AGE": [1.0]})
    path.write_bytes(path.read_bytes() + path.read_bytes()[240:])
    with pytest.raises(Unreadable, match="more than one data set"):
        read_xpt(path, {"AGE"})
