"""SAS data sets with their catalogue of formats, and transport files of versions 5 and 8."""

import math
import mmap
import re
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path, PurePath
from typing import Any

from analyses.extract.cells import UNSTATED, Cell, Grid, Layout, Unreadable
from analyses.extract.readers.encoding import WINDOWS
from analyses.extract.readers.readstat import DAY, Package, attempt, format_name, moment, read_package

CATALOGUE = ".sas7bcat"

_RECORD = 80
_DESCRIPTION = 140
_MEMBER = b"HEADER RECORD*******MEMB"
_VARIABLES = b"HEADER RECORD*******NAM"
_OBSERVATIONS = b"HEADER RECORD*******OBS"
_CUT_SHORT = "This is not a SAS transport file, or it is cut short. Export it again."

# A format tells what is stored, not only what is shown: DTDATE and E8601DN show the day of a datetime.
_DATETIMES = re.compile(r"DATETIME|DATEAMPM|MDYAMPM|DT[A-Z]+|NLDATM[A-Z]*|(B|E|IS)8601(D[NTXZ]|LX)|EURDFDT")
_DATES = re.compile(
    r"DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|(B|E|IS)8601DA|MONYY|YYMON|JULIAN"
    r"|(WEEK|WORD)DAT[EX]|NLDATE[A-Z]*|EURDF(DD|DE|MY|WDX|WKX)"
)


def read_sas7bdat(path: Path, wanted: Collection[str] | None, layout: Layout = UNSTATED) -> Grid:
    import pyreadstat

    beside = catalogues_for(path.name, [other.name for other in path.parent.iterdir()])
    catalogue = _formats(path.with_name(beside[0]), layout) if beside else {}
    load = partial(pyreadstat.read_sas7bdat, user_missing=True)
    return read_package(path, wanted, layout, Package("SAS", load, _dated, catalogue))


def catalogues_for(name: str, beside: Collection[str]) -> list[str]:
    """At most one: that with the data set's name, or SAS's own name `formats`, or else the only one."""
    found = sorted(other for other in beside if other.lower().endswith(CATALOGUE) and not other.startswith("."))
    for stem in (PurePath(name).stem.casefold(), "formats"):
        if named := [other for other in found if PurePath(other).stem.casefold() == stem]:
            return named[:1]
    if len(found) > 1:
        raise Unreadable(f"There are several catalogues. Call the right one formats{CATALOGUE}, or after the data set.")
    return found


def _formats(path: Path, layout: Layout) -> dict[str, dict[Any, str]]:
    import pyreadstat

    load = partial(pyreadstat.read_sas7bcat, str(path), output_format="dict")
    if not (loaded := attempt(load, encoding=layout.encoding or None) or attempt(load, encoding=WINDOWS)):
        raise Unreadable(f"The catalogue of formats ({CATALOGUE}) cannot be read. Export it again, or leave it out.")
    return {format_name(name): labels for name, labels in loaded[1].value_labels.items()}


def read_xpt(path: Path, wanted: Collection[str] | None, layout: Layout = UNSTATED) -> Grid:
    import pyreadstat

    _check_whole(path)
    return read_package(path, wanted, layout, Package("SAS transport", pyreadstat.read_xport, _dated))


def _check_whole(path: Path) -> None:
    """The format holds no count of rows, so pyreadstat stops at a cut, or runs on into a second data set, unaware."""
    size = path.stat().st_size
    if not size or size % _RECORD:
        raise Unreadable(_CUT_SHORT)
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        if content.find(_MEMBER) != content.rfind(_MEMBER):
            raise Unreadable("The file holds more than one data set. Export each to a file of its own.")
        if (start := content.find(_OBSERVATIONS)) < 0 or not (width := _row_width(content)):
            raise Unreadable(_CUT_SHORT)
        left_over = (size - start - _RECORD) % width
        if left_over >= _RECORD or content[size - left_over :].strip(b" \0"):
            raise Unreadable(_CUT_SHORT)


def _row_width(content: mmap.mmap) -> int:
    """The sum of the variables' lengths: the third short integer in the description of each."""
    header = content.find(_VARIABLES)
    count = content[header + 48 : header + 58]
    if header < 0 or not count.isdigit():
        return 0
    first = header + _RECORD
    places = range(first, min(first + int(count) * _DESCRIPTION, len(content)), _DESCRIPTION)
    return sum(int.from_bytes(content[place + 4 : place + 6], "big") for place in places)


def _dated(display: str) -> Callable[[float], Cell] | None:
    name = format_name(display)
    if _DATETIMES.fullmatch(name):
        return moment
    return (lambda days: moment(math.floor(days) * DAY)) if _DATES.fullmatch(name) else None
