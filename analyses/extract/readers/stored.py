"""Cells for values that a file stores with a type of their own."""

import math
from collections.abc import Callable, Hashable, Iterable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

import numpy as np

from analyses.extract.cells import Cell, Cells
from analyses.plan.spelling import trimmed

_EXACT = 2**63


def stored(value: object) -> Cell:
    match value:
        case None:
            return Cell("")
        case str():
            return Cell(trimmed(value))
        case bool():
            return Cell("TRUE" if value else "FALSE")
        case float() if math.isnan(value):
            return Cell(".", absent=True)
        case float():
            return Cell(str(int(value)) if value.is_integer() and abs(value) < _EXACT else repr(value), stored=True)
        case Decimal():
            return Cell(str(int(value)) if value == int(value) else f"{value:f}".rstrip("0"), stored=True)
        case int():
            return Cell(str(value), stored=True)
        case datetime():
            return Cell(value.replace(tzinfo=None).isoformat(" ").removesuffix(" 00:00:00"), day=value.date())
        case date():
            return Cell(value.isoformat(), day=value)
        case time():
            return Cell(value.isoformat())
        case timedelta():
            minutes, seconds = divmod(round(abs(value).total_seconds()), 60)
            return Cell(f"{'-' if value.days < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}")
    return Cell(str(value))


def single(value: float) -> float:
    """In single precision 25.1 is held as 25.100000381, which would fail `<= 25.1`."""
    return value if value.is_integer() else float(str(np.float32(value)))


def column(values: Iterable[Hashable], cell: Callable[[Any], Cell]) -> Cells:
    seen: dict[Hashable, int] = {}
    codes = np.fromiter((seen.setdefault(value, len(seen)) for value in values), dtype=np.intp)
    return Cells([cell(value) for value in seen], codes)
