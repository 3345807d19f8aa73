"""Parquet."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from analyses.extract.cells import UNSTATED, Cells, Grid, Layout
from analyses.extract.readers.bounds import check_shape, check_unpacked
from analyses.extract.readers.headers import respelt
from analyses.extract.readers.stored import single, stored

_NOT_PLAIN = "The column does not hold plain numbers, dates or UTF-8 text. Export it as one of those."


def read_parquet(path: Path, wanted: Collection[str] | None, layout: Layout = UNSTATED) -> Grid:
    import pyarrow as pa
    import pyarrow.parquet as pq

    # Text is kept as a dictionary, or one long value repeated in every row would fill the memory.
    with pq.ParquetFile(path, read_dictionary=range(len(pq.read_metadata(path).schema))) as file:
        fields = list(file.schema_arrow)
        headers = respelt([field.name for field in fields], wanted)
        chosen = {header: at for at, header in enumerate(headers) if wanted is None or header in wanted}
        groups = [file.metadata.row_group(at) for at in range(file.num_row_groups)]
        count = sum(group.num_rows for group in groups)
        check_shape(max(count, file.metadata.num_rows), len(fields), len(chosen))
        check_unpacked(sum(group.total_byte_size for group in groups))
        grid = Grid(headers, np.arange(1, count + 1, dtype=np.int64), {})
        for header, at in chosen.items():
            values = file.read([fields[at].name], use_threads=False).column(0)
            if not len(values) == count == file.metadata.num_rows:
                raise ValueError("The counts of rows disagree.")
            try:
                grid.columns[header] = _cells(values)
            except (pa.ArrowInvalid, pa.ArrowNotImplementedError, UnicodeDecodeError, OverflowError):
                grid.unreadable[header] = _NOT_PLAIN
            if label := (fields[at].metadata or {}).get(b"label"):
                grid.labels[header] = label.decode(errors="replace").strip()
    return grid


def _cells(values: Any) -> Cells:
    import pyarrow as pa
    import pyarrow.compute as pc

    if pa.types.is_dictionary(kind := values.type):
        encoded = values.combine_chunks()
        used = _cells(pa.chunked_array([encoded.indices]))
        words = encoded.dictionary.cast(pa.large_string()).to_pylist()
        return Cells([stored(cell.text and words[int(cell.text)]) for cell in used.distinct], used.codes)
    if pa.types.is_timestamp(kind):
        # The day is that of the column's own time zone.
        local = pc.local_timestamp(values) if kind.tz else values
        values = local.cast(pa.timestamp("us"), safe=False)
    elif pa.types.is_null(kind) or pa.types.is_fixed_size_binary(kind):
        values = values.cast(pa.large_string())
    encoded = values.combine_chunks().dictionary_encode(null_encoding="encode")
    distinct = encoded.dictionary.to_pylist()
    if pa.types.is_float32(kind):
        distinct = [value and single(value) for value in distinct]
    return Cells([stored(value) for value in distinct], np.from_dlpack(encoded.indices).astype(np.intp))
