"""A view's tables with their derived columns, as CSV files."""

import re

import pandas as pd

from analyses.extract.dataset import Dataset
from analyses.plan.variables import PARTICIPANTS, Address
from analyses.report.formulas import as_text


def derived_files(data: Dataset) -> dict[str, str]:
    """By file name. The participants' table also says who is in each population that the view can work out."""
    members = {
        f"population:{name}": data.conditions[Address(PARTICIPANTS, population.where)]
        for name, population in data.plan.populations.items()
        if population.where and Address(PARTICIPANTS, population.where) in data.conditions
    }
    tables = data.tables | {PARTICIPANTS: data.tables[PARTICIPANTS].assign(**members)}
    return {f"{_file_stem(name)}.csv": _csv(table) for name, table in tables.items()}


def _file_stem(name: str) -> str:
    return re.sub(r"[^\w -]", lambda match: f"%{ord(match[0]):02X}", name)


def _csv(table: pd.DataFrame) -> str:
    plain = pd.DataFrame({as_text(str(name)): _plain(values) for name, values in table.items()})
    return plain.to_csv(index=False, lineterminator="\n")


def _plain(values: pd.Series) -> pd.Series:
    if pd.api.types.is_bool_dtype(values):
        return values.astype("Int8")
    if isinstance(values.dtype, pd.CategoricalDtype | pd.StringDtype):
        return values.astype("str").map(as_text, na_action="ignore")
    return values
