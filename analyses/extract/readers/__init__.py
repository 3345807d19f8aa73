"""One module for each file format. A reader loads only the columns that it is asked for, or all if given None."""

from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path

from analyses.extract.cells import Grid, Layout
from analyses.extract.readers.delimited import read_csv
from analyses.extract.readers.excel import read_excel
from analyses.extract.readers.isolation import isolated
from analyses.extract.readers.parquet import read_parquet
from analyses.extract.readers.sas import read_sas7bdat, read_xpt
from analyses.extract.readers.spss import read_sav
from analyses.extract.readers.stata import read_dta
from analyses.plan.variables import WORKBOOKS

Reader = Callable[[Path, Collection[str] | None, Layout], Grid]

READERS: dict[str, Reader] = {
    **dict.fromkeys([".csv", ".tsv", ".txt"], read_csv),
    **dict.fromkeys(WORKBOOKS, partial(isolated, read_excel)),
    ".dta": partial(isolated, read_dta),
    ".sas7bdat": partial(isolated, read_sas7bdat),
    ".xpt": partial(isolated, read_xpt),
    **dict.fromkeys([".sav", ".zsav"], partial(isolated, read_sav)),
    ".parquet": partial(isolated, read_parquet),
}
