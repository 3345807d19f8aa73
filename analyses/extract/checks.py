"""Checks on typed columns. Each takes a Series whose index is the row's number in the file."""

from datetime import date

import pandas as pd

from analyses.extract.cells import Cell
from analyses.extract.findings import Place, written
from analyses.extract.selection import near_ids
from analyses.plan.tables import Column, Typed
from analyses.plan.variables import Variable
from analyses.problems import Problem

_SUMMARIES = ("total", "totals", "subtotal", "grand total", "average", "median")


def range_problems(values: pd.Series, spec: Typed, variable: Variable, file: str) -> list[Problem]:
    """A warning of the values outside the column's `range`, whose ends are themselves plausible."""
    if not spec.range:
        return []
    low, high = (pd.Timestamp(end) if isinstance(end, date) else end for end in spec.range)
    header = spec.source if isinstance(spec, Column) and spec.source else variable.name
    cause = f"Outside the `range` of {written(low)} to {written(high)}. The value is kept."
    outside = values[(values < low) | (values > high)]
    return _about(outside, Place(file, variable.access, header), cause, blocks=False)


def late_dates(values: pd.Series, cutoff: date, place: Place) -> list[Problem]:
    cause = f"After the data cut-off of {cutoff}. The date is kept."
    return _about(values[values > pd.Timestamp(cutoff)], place, cause, blocks=False)


def duplicate_ids(ids: pd.Series, place: Place) -> list[Problem]:
    cause = "The id is in more than one row, and this table has one row for each participant."
    return _about(ids[ids.duplicated(keep=False)], place, cause)


def summary_rows(ids: pd.Series, place: Place) -> list[Problem]:
    cause = "This row sums up the others, and would be counted as a participant. Remove it."
    return _about(ids[ids.str.lower().str.rstrip(": ").isin(_SUMMARIES)], place, cause)


def unknown_ids(ids: pd.Series, known: set[str], known_file: str, place: Place) -> list[Problem]:
    # `isin` is slow with many values to look for, and these are few.
    ids = ids[ids.isna() | ids.isin([each for each in ids.dropna().unique().tolist() if each not in known])]
    cause, near = f"No participant in {known_file} has this id.", near_ids(ids, known)
    doubt = "It is like another but for leading zeros or letter case, and cannot safely be matched. Export ids as text."
    return _about(ids[~near], place, cause) + _about(ids[near], place, f"{cause} {doubt}")


def _about(values: pd.Series, place: Place, cause: str, *, blocks: bool = True) -> list[Problem]:
    if values.empty:
        return []
    found = [Cell(value) if isinstance(value, str) else written(value) for value in values]
    return [place.problem(cause, values.index.to_numpy(), found, blocks=blocks)]
