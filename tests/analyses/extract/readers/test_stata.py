from datetime import date

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from analyses.extract.cells import Cell, Unreadable
from analyses.extract.readers.stata import read_dta


@pytest.fixture
def path(tmp_path):
    return tmp_path / "table.dta"


def cells(path, header):
    column = read_dta(path, {header}).columns[header]
    return [column.distinct[code] for code in column.codes]


def test_value_labels_and_special_missing_values(path):
    frame = pd.DataFrame({"pain": [1, 2, "a", None]})
    labels = {"pain": {1: "Mild ", "a": "Refused"}}
    pyreadstat.write_dta(frame, path, variable_value_labels=labels, missing_user_values={"pain": ["a"]})
    expected = [
        Cell("1", "Mild", stored=True),
        Cell("2", stored=True),
        Cell(".a", "Refused", absent=True),
        Cell(".", absent=True),
    ]
    assert cells(path, "pain") == expected


@pytest.mark.parametrize("version", [114, 117, 118])
def test_dates_numbers_and_text(path, version):
    when = pd.to_datetime(["1959-12-31 23:30", "2021-04-03 00:00"])
    frame = pd.DataFrame({"day": when.normalize(), "time": when, "month": when, "town": [" Århus", ""]})
    frame["single"] = np.array([25.1, 16777216], dtype="float32")
    frame.to_stata(path, version=version, convert_dates={"day": "td", "time": "tc", "month": "tm"})
    for header in ("day", "time"):
        assert [cell.day for cell in cells(path, header)] == [date(1959, 12, 31), date(2021, 4, 3)]
    assert cells(path, "month") == [Cell("1959-12"), Cell("2021-04")]
    assert cells(path, "single") == [Cell("25.1", stored=True), Cell("16777216", stored=True)]
    assert cells(path, "town") == [Cell("Århus"), Cell("")]
    assert list(read_dta(path, set()).rows) == [1, 2]


@pytest.mark.parametrize("long_strings", [[], ["note"]])
def test_bad_bytes_in_one_column_leave_the_others_alone(path, long_strings):
    frame = pd.DataFrame({"note": ["QQQQ"], "town": ["Århus"]})
    frame.to_stata(path, version=118, write_index=False, convert_strl=long_strings)
    path.write_bytes(path.read_bytes().replace(b"QQQQ", b"Q\x81QQ"))
    assert cells(path, "town") == [Cell("Århus")]
    grid = read_dta(path, {"note", "town"})
    assert (grid.columns["town"].distinct, list(grid.unreadable)) == ([Cell("Århus")], ["note"])


def test_no_rows(path):
    pd.DataFrame({"age": np.array([], dtype=float)}).to_stata(path, write_index=False)
    assert cells(path, "age") == []


@pytest.mark.parametrize("version", [114, 118])
@pytest.mark.parametrize("share", [0, 0.05, 0.5, 0.95])
def test_a_file_cut_short_is_refused(path, version, share):
    pd.DataFrame({"age": np.arange(500.0)}).to_stata(path, version=version)
    path.write_bytes(path.read_bytes()[: int(path.stat().st_size * share)])
    with pytest.raises(Unreadable, match="cut short"):
        read_dta(path, {"age"})
