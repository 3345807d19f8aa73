"""Which rows of a file belong to a table, and whose they are."""

import re
from collections import Counter
from collections.abc import Iterable

import pandas as pd

from analyses.extract.cells import Cell, Cells, Mask
from analyses.extract.levels import level_matcher
from analyses.plan.schema import Plan
from analyses.plan.spelling import canonical, matcher, trimmed

_PADDED = re.compile(r"0*([0-9]+)(?:\.0)?")


def matching(plan: Plan, table: str, header: str, cells: Cells) -> tuple[Mask, list[str]]:
    """The rows that the table's `rows` keeps under one header, and any of its values that no row has."""
    values = [trimmed(value) for value in plan.tables[table].rows[header]]
    # Another table may take 'a' where this one takes 'A'.
    filters = (each for other in plan.tables.values() for each in other.rows.items())
    match = level_matcher(trimmed(value) for key, given in filters if key == header for value in given)

    def meanings(cell: Cell) -> set[str | None]:
        meant = {match(text) for text in (cell.text, cell.label) if text} - {None}
        return meant or {"" if cell.blank else None}

    meant = [meanings(cell) for cell in cells.distinct]
    found = set().union(*meant)
    return cells.where(not each.isdisjoint(values) for each in meant), [each for each in values if each not in found]


def _unpadded(text: str) -> str:
    return match[1] if (match := _PADDED.fullmatch(text)) else text


def reconciled(ids: pd.Series, known: Iterable[str]) -> pd.Series:
    """Ids in the spelling of the `known` ones, where letter case, spacing or leading zeros are all that differ.

    An id is left as it is if it could be either of two, or if its table has both 007 and 7.
    """
    known = set(known)
    distinct = ids.dropna().unique().tolist()
    if not (strangers := [each for each in distinct if each not in known]):
        return ids
    match = matcher(known, canonical, _unpadded)
    paddings = Counter(map(_unpadded, distinct))
    spelt = {each: meant for each in strangers if (meant := match(each)) and paddings[_unpadded(each)] == 1}
    return ids.map(spelt).fillna(ids).astype("str") if spelt else ids


def near_ids(ids: pd.Series, known: Iterable[str]) -> Mask:
    """Those that are not known, but for their letter case, spacing or leading zeros."""
    known = set(known)
    strangers = [each for each in ids.dropna().unique().tolist() if each not in known]
    loose = {_unpadded(canonical(each)) for each in known} if strangers else set()
    return ids.isin([each for each in strangers if _unpadded(canonical(each)) in loose]).to_numpy()
