from datetime import UTC, datetime
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from analyses.extract.readers.parquet import read_parquet


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (pa.array([2**60 + 1, None]), [str(2**60 + 1), ""]),
        (pa.array([25.1, None, float("nan")], pa.float32()), ["25.1", "", "."]),
        (pa.array([Decimal("1.50"), Decimal("100.00")]), ["1.5", "100"]),
        (pa.array([True, False, None]), ["TRUE", "FALSE", ""]),
        (pa.array(["b", None, "a"]).dictionary_encode(), ["b", "", "a"]),
        (pa.array([datetime(2021, 4, 3, 23, tzinfo=UTC)], pa.timestamp("ns", "Europe/London")), ["2021-04-04"]),
        (pa.nulls(2), ["", ""]),
        (pa.array([], pa.int8()), []),
    ],
)
def test_each_type(tmp_path, values, expected):
    pq.write_table(pa.table({"x": values}), path := tmp_path / "table.parquet", row_group_size=2)
    cells = read_parquet(path, {"x"}).columns["x"]
    assert [cells.distinct[code].text for code in cells.codes] == expected


def test_a_nested_column_spoils_no_other(tmp_path):
    pq.write_table(pa.table({"x": [[1]], "y": [1]}), path := tmp_path / "table.parquet")
    grid = read_parquet(path, None)
    assert (list(grid.unreadable), list(grid.columns)) == (["x"], ["y"])
