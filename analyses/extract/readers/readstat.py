"""What the statistical packages' formats share: pyreadstat reads them, and numbers stand for dates and labels."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from analyses.extract.cells import Cell, Cells, Grid, Rows, Unreadable
from analyses.extract.readers.encoding import ASSUMED_WINDOWS, UNKNOWN, WINDOWS

DAY = 86_400
_EPOCH = datetime(1960, 1, 1)

Load = Callable[..., tuple[Any, Any]]


@dataclass(frozen=True)
class Package:
    name: str
    load: Load
    """One of pyreadstat's functions."""
    dated: Callable[[str], Callable[[float], Cell] | None]
    """How to read a number that has the given display format, if it is that of a date."""


def moment(seconds: float) -> Cell:
    """The cell for a time since 1960, from which both SAS and Stata count."""
    when = _EPOCH + timedelta(seconds=seconds)
    return Cell(when.isoformat(" ").removesuffix(" 00:00:00"), day=when.date())


def read_package(path: Path, wanted: Collection[str], package: Package) -> Grid:
    load = partial(package.load, str(path), output_format="dict", disable_datetime_conversion=True)
    damaged = Unreadable(f"This is not a {package.name} file, or it is damaged or cut short. Export it again.")
    if not (described := _attempt(load, metadataonly=True) or _attempt(load, metadataonly=True, encoding=WINDOWS)):
        raise damaged
    headers = list(described[1].column_names)
    names = [header for header in headers if header in wanted]
    if names and (whole := _attempt(load, usecols=names)):
        return Grid(headers, _rows(whole[0]), {name: _cells(name, *whole, package) for name in names})
    # Numbers need no decoding and any bytes are Latin-1, so this fails only if the file itself is at fault.
    numeric = [header for header in headers if described[1].readstat_variable_types[header] != "string"]
    counts = (_attempt(load, usecols=[name], encoding="latin1") for name in numeric[:1] or [*names, *headers[:1]])
    if not (counted := next(filter(None, counts), None)):
        raise damaged
    grid = Grid(headers, _rows(counted[0]), {})
    for name in names:
        # One at a time, so that a sealed value cannot change how an open one reads.
        if alone := _attempt(load, usecols=[name]):
            grid.columns[name] = _cells(name, *alone, package)
        elif alone := _attempt(load, usecols=[name], encoding=WINDOWS):
            grid.columns[name] = replace(_cells(name, *alone, package), caution=ASSUMED_WINDOWS)
        else:
            grid.unreadable[name] = UNKNOWN
    return grid


def _attempt(load: Load, **options: object) -> tuple[dict[str, list[Any]], Any] | None:
    try:
        return load(**options)
    except Exception:  # pyreadstat raises errors of many kinds, and their text may quote the data.
        return None


def _rows(data: dict[str, list[Any]]) -> Rows:
    return np.arange(1, max(map(len, data.values()), default=0) + 1, dtype=np.int64)


def _cells(name: str, data: dict[str, list[Any]], meta: Any, package: Package) -> Cells:
    seen: dict[Any, int] = {}
    codes = np.fromiter((seen.setdefault(value, len(seen)) for value in data[name]), dtype=np.intp)
    storage = meta.readstat_variable_types[name]
    if storage == "string":
        return Cells([Cell((value or "").strip()) for value in seen], codes)
    labels = meta.variable_value_labels.get(name, {})
    dated = package.dated(meta.original_variable_types.get(name) or "")
    return Cells([_number(value, labels.get(value, "").strip(), storage, dated) for value in seen], codes)


def _number(value: float | str | None, label: str, storage: str, dated: Callable[[float], Cell] | None) -> Cell:
    if isinstance(value, str):
        return Cell(f".{value}", label, absent=True)
    if value is None or math.isnan(value):
        return Cell(".", absent=True)
    if dated:
        try:
            return dated(value)._replace(label=label)
        except (OverflowError, ValueError):
            return Cell(repr(float(value)), label)
    if float(value).is_integer():
        return Cell(str(int(value)), label)
    # In single precision 25.1 is held as 25.100000381, which would fail `<= 25.1`.
    return Cell(str(np.float32(value)) if storage == "float" else repr(value), label)
