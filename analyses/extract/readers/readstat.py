"""What the statistical packages' formats share: pyreadstat reads them, and numbers stand for dates and labels."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from analyses import limits
from analyses.extract.cells import Cell, Cells, Grid, Layout, Rows, Unreadable
from analyses.extract.readers.bounds import check_shape, check_unpacked
from analyses.extract.readers.encoding import ASSUMED_WINDOWS, UNKNOWN, WINDOWS
from analyses.extract.readers.headers import respelt
from analyses.extract.readers.stored import column, single, stored

DAY = 86_400
_EPOCH = datetime(1960, 1, 1)

Load = Callable[..., tuple[Any, Any]]
Loaded = tuple[dict[str, list[Any]], Any]


@dataclass(frozen=True)
class Package:
    name: str
    load: Load
    """One of pyreadstat's functions."""
    dated: Callable[[str], Callable[[float], Cell] | None]
    """How to read a number that has the given display format, if it is that of a date."""
    catalogue: dict[str, dict[Any, str]] = field(default_factory=dict)
    """Value labels that are kept apart from the data, by `format_name`."""


def moment(seconds: float) -> Cell:
    """The cell for a time since 1960, from which both SAS and Stata count."""
    return stored(_EPOCH + timedelta(seconds=seconds))


def format_name(display: str) -> str:
    """Without its width and decimal places."""
    return display.upper().rstrip("0123456789.")


def read_package(path: Path, wanted: Collection[str] | None, layout: Layout, package: Package) -> Grid:
    load = partial(package.load, str(path), output_format="dict", disable_datetime_conversion=True)
    if layout.encoding:
        load = partial(load, encoding=layout.encoding)
    damaged = Unreadable(f"This is not a {package.name} file, or it is damaged or cut short. Export it again.")
    if not (described := attempt(load, metadataonly=True) or attempt(load, metadataonly=True, encoding=WINDOWS)):
        raise damaged
    meta = described[1]
    headers = dict(zip(meta.column_names, respelt(meta.column_names, wanted), strict=True))
    names = [name for name, header in headers.items() if wanted is None or header in wanted]
    check_shape(meta.number_rows or 0, len(headers), len(names))
    check_unpacked((meta.number_rows or 0) * sum(meta.variable_storage_width.get(name, 0) for name in names))
    if not meta.number_rows:
        # Some files declare no count, and show it only as they are read.
        load = partial(load, row_limit=min(limits.ROWS, limits.CELLS // max(len(names), 1)) + 1)
    whole = attempt(load, usecols=names) if names else None
    if not (counted := whole or _any_column(load, meta, names)):
        raise damaged
    grid = Grid(list(headers.values()), _rows(counted[0]), {})
    check_shape(len(grid.rows), len(headers), len(names))
    if len(grid.rows) < (meta.number_rows or 0) or len(set(map(len, counted[0].values()))) > 1:
        raise damaged
    for name in names:
        if label := (meta.column_names_to_labels.get(name) or "").strip():
            grid.labels[headers[name]] = label
        # One at a time if need be, so that a sealed value cannot change how an open one reads.
        if loaded := whole or attempt(load, usecols=[name]):
            grid.columns[headers[name]] = _cells(name, *loaded, package)
        elif not layout.encoding and (loaded := attempt(load, usecols=[name], encoding=WINDOWS)):
            grid.columns[headers[name]] = replace(_cells(name, *loaded, package), caution=ASSUMED_WINDOWS)
        else:
            grid.unreadable[headers[name]] = UNKNOWN
    return grid


def attempt(load: Load, **options: object) -> Loaded | None:
    try:
        return load(**options)
    except MemoryError:
        raise
    except Exception:  # pyreadstat raises errors of many kinds, and their text may quote the data.
        return None


def _any_column(load: Load, meta: Any, names: list[str]) -> Loaded | None:
    """Numbers need no decoding and any bytes are Latin-1, so this fails only if the file itself is at fault."""
    numeric = [name for name in meta.column_names if meta.readstat_variable_types[name] != "string"]
    tried = numeric[:1] or [*names, *meta.column_names[:1]]
    return next(filter(None, (attempt(load, usecols=[name], encoding="latin1") for name in tried)), None)


def _rows(data: dict[str, list[Any]]) -> Rows:
    return np.arange(1, max(map(len, data.values()), default=0) + 1, dtype=np.int64)


def _cells(name: str, data: dict[str, list[Any]], meta: Any, package: Package) -> Cells:
    storage, display = meta.readstat_variable_types[name], meta.original_variable_types.get(name) or ""
    given = meta.variable_value_labels.get(name) or package.catalogue.get(format_name(display), {})
    labels = {code.strip() if isinstance(code, str) else code: label.strip() for code, label in given.items()}
    missing = meta.missing_ranges.get(name, [])
    dated = package.dated(display)

    def cell(value: Any) -> Cell:
        plain = stored(value) if storage == "string" else _number(value, storage, dated)
        if value is None or not (labels or missing):
            return plain
        absent = plain.absent or any(span["lo"] <= value <= span["hi"] for span in missing)
        if absent and plain.day:
            plain = stored(value)
        return plain._replace(label=labels.get(plain.text if storage == "string" else value, ""), absent=absent)

    return column(data[name], cell)


def _number(value: float | str | None, storage: str, dated: Callable[[float], Cell] | None) -> Cell:
    if isinstance(value, str):
        return Cell(f".{value}", absent=True)
    if value is None or math.isnan(value):
        return Cell(".", absent=True)
    if dated:
        try:
            return dated(value)
        except (OverflowError, ValueError):
            return stored(value)
    return stored(single(float(value)) if storage == "float" else value)
