"""Evaluates one SQL expression for each row of its table.

The query is sent only the columns that its lineage names, so it cannot read one that was not counted in its access.
"""

from collections.abc import Mapping
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa

from analyses.extract import sandbox
from analyses.extract.sandbox import QueryError
from analyses.plan.variables import CUTOFF, ID, PARTICIPANTS, Expression

_ROW = "#row"


def evaluate(
    expression: Expression, frames: Mapping[str, pd.DataFrame], cutoff: date | None, seconds: float | None = None
) -> pa.ChunkedArray:
    names = sorted(expression.tables | {address.table for address in expression.columns})
    tables = [_arrow(frames[name], [column for table, column in expression.columns if table == name]) for name in names]
    views = ", ".join(f"{_quoted(name)} AS (SELECT * FROM {_quoted(f'#{index}')})" for index, name in enumerate(names))
    day = f"DATE '{cutoff.isoformat()}'" if cutoff else "NULL::DATE"
    rows = f'SELECT *, {day} AS {CUTOFF} FROM "#{len(names)}"'
    sql = (
        f"WITH {views} SELECT (\n{expression.sql}\n) FROM ({rows}) {_quoted(expression.table)} ORDER BY {_quoted(_ROW)}"
    )
    result = sandbox.query(sql, [*tables, _own_rows(expression, frames)], expression.macros, seconds)
    if result.num_rows != len(frames[expression.table]):
        raise QueryError("It must give exactly one value for each row.")
    return result.column(0)


def _own_rows(expression: Expression, frames: Mapping[str, pd.DataFrame]) -> pa.Table:
    """The table's rows, with their participant's columns as a struct, and bare too where the name is free."""
    frame = frames[expression.table]
    own = [column for table, column in expression.columns if table == expression.table]
    rows = _arrow(frame, own)
    theirs = [column for table, column in expression.columns if table == PARTICIPANTS]
    if expression.table == PARTICIPANTS or ID not in frame or not theirs:
        return rows
    people = frames[PARTICIPANTS]
    owners = _arrow(people, theirs).take(pd.Index(people[ID]).get_indexer(pd.Index(frame[ID])))
    for name in sorted(theirs):
        if name.lower() not in map(str.lower, own):
            rows = rows.append_column(name, owners[name])
    fields = [column.combine_chunks() for column in owners.columns]
    return rows.append_column(PARTICIPANTS, pa.StructArray.from_arrays(fields, owners.column_names))


def _arrow(frame: pd.DataFrame, names: list[str]) -> pa.Table:
    ordered = [name for name in frame.columns if name in names]
    return pa.table({name: _array(frame[name]) for name in ordered} | {_ROW: np.arange(len(frame))})


def _array(values: pd.Series) -> pa.Array:
    """Categories go as text and dates as dates, not as the enums and timestamps that they would become."""
    if pd.api.types.is_datetime64_dtype(values):
        return pa.array(values).cast(pa.date32(), safe=False)
    if isinstance(values.dtype, pd.CategoricalDtype):
        values = values.astype("str")
    return pa.array(values)


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
