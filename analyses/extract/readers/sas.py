"""SAS transport files, versions 5 and 8."""

import math
import mmap
import re
from collections.abc import Callable, Collection
from pathlib import Path

from analyses.extract.cells import Cell, Grid, Unreadable
from analyses.extract.readers.readstat import DAY, Package, moment, read_package

_RECORD = 80
_MEMBER = b"HEADER RECORD*******MEMB"

# A format tells what is stored, not only what is shown: DTDATE and E8601DN show the day of a datetime.
_DATETIMES = re.compile(r"DATETIME|DATEAMPM|MDYAMPM|DT[A-Z]+|NLDATM[A-Z]*|(B|E|IS)8601(D[NTXZ]|LX)|EURDFDT")
_DATES = re.compile(
    r"DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|(B|E|IS)8601DA|MONYY|YYMON|JULIAN"
    r"|(WEEK|WORD)DAT[EX]|NLDATE[A-Z]*|EURDF(DD|DE|MY|WDX|WKX)"
)


def read_xpt(path: Path, wanted: Collection[str]) -> Grid:
    import pyreadstat

    _check_whole(path)
    return read_package(path, wanted, Package("SAS transport", pyreadstat.read_xport, _dated))


def _check_whole(path: Path) -> None:
    """The format holds no count of rows, so pyreadstat stops at a cut, or runs on into a second data set, unaware."""
    size = path.stat().st_size
    if not size or size % _RECORD:
        raise Unreadable("This is not a SAS transport file, or it is cut short. Export it again.")
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        if content.find(_MEMBER) != content.rfind(_MEMBER):
            raise Unreadable("The file holds more than one data set. Export each to a file of its own.")


def _dated(display: str) -> Callable[[float], Cell] | None:
    name = display.upper().rstrip("0123456789.")
    if _DATETIMES.fullmatch(name):
        return moment
    return (lambda days: moment(math.floor(days) * DAY)) if _DATES.fullmatch(name) else None
