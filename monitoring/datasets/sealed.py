"""Questions about sealed data. Their answers are for independent statisticians alone."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from analyses.blinding import Access
from analyses.problems import Problem
from monitoring import storage
from monitoring.datasets.models import Allocation, Extract, is_allocation

if TYPE_CHECKING:
    import pandas as pd

    from analyses.plan.schema import Plan


def holds_sealed_data(plan: "Plan", folder: Path) -> bool:
    """An allocation file, or any value in a column that the plan seals. A column left blank does not count."""
    has_allocation = any(is_allocation(path.name) for path in folder.iterdir())
    return has_allocation or any(_has_sealed_values(plan, table, folder) for table in plan.tables)


def changes_of_arm(allocation: Allocation) -> list[str]:
    """How it differs from the allocation that it replaces, or would replace. New participants are no difference."""
    accepted = Allocation.objects.filter(trial=allocation.trial, number__isnull=False)
    before = (accepted.filter(number__lt=allocation.number) if allocation.number else accepted).first()
    if before is None:
        return []
    earlier = _arms(before.checked_with.load(), before.file_keys)
    later = _arms(allocation.checked_with.load(), allocation.file_keys)
    if earlier is None or later is None or later.columns.intersection(earlier.columns).empty:
        return [f"It cannot be compared with allocation {before.number}, whose columns are not the same."]
    changes = {"Arm changed": _changed(earlier, later), "No longer listed": list(earlier.index.difference(later.index))}
    return [f"{change} for {_participants(ids)}." for change, ids in changes.items() if ids]


def conflicts(plan: "Plan", extract: Extract, allocation: Allocation) -> Iterator[Problem]:
    """The engine never sees an extract's own allocation file once one supplied apart has taken its place."""
    for name, key in extract.file_keys.items():
        if is_allocation(name):
            own, apart = _arms(plan, {name: key}), _arms(plan, allocation.file_keys)
            if own is not None and apart is not None and (ids := _changed(own, apart)):
                message = (
                    f"This file disagrees with the allocation that was uploaded apart for {_participants(ids)}. "
                    "Closed reports use the one uploaded apart: replace that if it is wrong."
                )
                yield Problem(file=name, message=message, access=Access.SEALED)


def _has_sealed_values(plan: "Plan", table: str, folder: Path) -> bool:
    from analyses.extract.cells import Unreadable
    from analyses.extract.framing import wanted_columns
    from analyses.extract.locating import Search

    columns = wanted_columns(plan, table, table, Access.SEALED).values()
    if not (headers := {column.place.header for column in columns if column.variable.access is Access.SEALED}):
        return False
    try:
        grid = Search(plan, table).read(folder, headers)
    except (Unreadable, OSError):
        return False
    return any(not cell.blank for cells in grid.columns.values() for cell in cells.distinct)


def _arms(plan: "Plan", keys: Mapping[str, str]) -> "pd.DataFrame | None":
    """By id, as text. Where the plan derives the arms, the sealed columns that the file has instead."""
    from analyses.extract import allocation

    with storage.as_folder(keys) as folder:
        frame = allocation.Allocation.read(plan, next(folder.iterdir())).frame(None)
    if frame is None:
        return None
    allocated = [str(factor.allocated) for factor in plan.design.factors.values()]
    return (frame[allocated] if set(allocated) <= set(frame.columns) else frame).astype("str").fillna("")


def _changed(earlier: "pd.DataFrame", later: "pd.DataFrame") -> list[str]:
    ours, theirs = earlier.align(later, join="inner")
    return list(ours.index[(ours != theirs).any(axis="columns")])


def _participants(ids: list[str]) -> str:
    from analyses.extract.findings import listed, quoted

    return f"{len(ids):,} participant{'s' if len(ids) > 1 else ''}: {listed([quoted(each) for each in ids], 20)}"
