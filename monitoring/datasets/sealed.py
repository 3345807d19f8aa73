"""Questions about sealed data. Their answers are for independent statisticians alone."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from analyses.blinding import Access
from analyses.problems import Problem
from monitoring import storage
from monitoring.datasets import checking
from monitoring.datasets.models import Allocation, Extract, PlanVersion, is_allocation

if TYPE_CHECKING:
    import pandas as pd


def changes_of_arm(allocation: Allocation) -> list[str]:
    """How it differs from the allocation that it replaces, or would replace. New participants are no difference."""
    accepted = Allocation.objects.filter(trial=allocation.trial, number__isnull=False)
    before = (accepted.filter(number__lt=allocation.number) if allocation.number else accepted).first()
    if before is None:
        return []
    earlier = _arms(before.checked_with, before.file_keys)
    later = _arms(allocation.checked_with, allocation.file_keys)
    if earlier is None or later is None or later.columns.intersection(earlier.columns).empty:
        return [f"It cannot be compared with allocation {before.number}, whose columns are not the same."]
    changes = {"Arm changed": _changed(earlier, later), "No longer listed": list(earlier.index.difference(later.index))}
    return [f"{change} for {_participants(ids)}." for change, ids in changes.items() if ids]


def conflicts(version: PlanVersion, extract: Extract, allocation: Allocation) -> Iterator[Problem]:
    """The engine never sees an extract's own allocation file once one supplied apart has taken its place."""
    for name, key in extract.file_keys.items():
        if is_allocation(name):
            own, apart = _arms(version, {name: key}), _arms(version, allocation.file_keys)
            if own is not None and apart is not None and (ids := _changed(own, apart)):
                message = (
                    f"This file disagrees with the allocation that was uploaded apart for {_participants(ids)}. "
                    "Closed reports use the one uploaded apart: replace that if it is wrong."
                )
                yield Problem(file=name, message=message, access=Access.SEALED)


def _arms(version: PlanVersion, keys: Mapping[str, str]) -> "pd.DataFrame | None":
    with storage.as_folder(keys) as folder:
        return checking.arms(version, next(folder.iterdir()))


def _changed(earlier: "pd.DataFrame", later: "pd.DataFrame") -> list[str]:
    ours, theirs = earlier.align(later, join="inner")
    return list(ours.index[(ours != theirs).any(axis="columns")])


def _participants(ids: list[str]) -> str:
    from analyses.extract.findings import listed, quoted

    return f"{len(ids):,} participant{'s' if len(ids) > 1 else ''}: {listed([quoted(each) for each in ids], 20)}"
