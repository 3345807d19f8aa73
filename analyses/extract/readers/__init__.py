"""One module for each file format. A reader loads only the columns that it is asked for."""

from collections.abc import Callable, Collection
from pathlib import Path

from analyses.extract.cells import Grid
from analyses.extract.readers.delimited import read_csv
from analyses.extract.readers.sas import read_xpt
from analyses.extract.readers.stata import read_dta

Reader = Callable[[Path, Collection[str]], Grid]

READERS: dict[str, Reader] = {".csv": read_csv, ".dta": read_dta, ".xpt": read_xpt}
