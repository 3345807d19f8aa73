"""Stata's .dta."""

import math
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path

from analyses.extract.cells import UNSTATED, Cell, Grid, Layout
from analyses.extract.readers.readstat import DAY, Package, moment, read_package


def read_dta(path: Path, wanted: Collection[str] | None, layout: Layout = UNSTATED) -> Grid:
    import pyreadstat

    return read_package(path, wanted, layout, Package("Stata", partial(pyreadstat.read_dta, user_missing=True), _dated))


def _dated(display: str) -> Callable[[float], Cell] | None:
    unit = display.lstrip("%-")
    if unit.startswith(("td", "d")):
        return lambda days: moment(math.floor(days) * DAY)
    if unit.startswith(("tc", "tC")):
        return lambda milliseconds: moment(milliseconds / 1000)
    return _month if unit.startswith("tm") else None


def _month(months: float) -> Cell:
    years, month = divmod(math.floor(months), 12)
    return Cell(f"{1960 + years}-{month + 1:02}")
