"""SPSS's .sav and .zsav."""

import re
from collections.abc import Callable, Collection
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from analyses.extract.cells import UNSTATED, Cell, Grid, Layout
from analyses.extract.readers.readstat import Package, read_package
from analyses.extract.readers.stored import stored

_EPOCH = datetime(1582, 10, 14)
_DATES = re.compile(r"([AEJS]?DATE|DATETIME|YMDHMS|MOYR|QYR|WKYR)[0-9.]*")


def read_sav(path: Path, wanted: Collection[str] | None, layout: Layout = UNSTATED) -> Grid:
    import pyreadstat

    return read_package(path, wanted, layout, Package("SPSS", partial(pyreadstat.read_sav, user_missing=True), _dated))


def _dated(display: str) -> Callable[[float], Cell] | None:
    if not (match := _DATES.fullmatch(display.upper())):
        return None
    return _month if match[1] == "MOYR" else _moment


def _moment(seconds: float) -> Cell:
    return stored(_EPOCH + timedelta(seconds=seconds))


def _month(seconds: float) -> Cell:
    return Cell(f"{_EPOCH + timedelta(seconds=seconds):%Y-%m}")
