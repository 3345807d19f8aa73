"""The data of one view, typed and derived: all that an output can know."""

import hashlib
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analyses.blinding import View
from analyses.plan.schema import Plan
from analyses.plan.variables import ID, PARTICIPANTS, Address, Catalogue

T = TypeVar("T")
Mask = NDArray[np.bool_]
Positions = NDArray[np.intp]


@dataclass(frozen=True)
class Dataset:
    """A table or column that the view may not hold is absent.

    Numbers are float64, booleans `boolean`, categories `category` (of labels, reference first), dates
    `datetime64[s]`, and text and ids `str`.
    """

    plan: Plan
    view: View
    cutoff: date | None
    tables: dict[str, pd.DataFrame]
    conditions: dict[Address, Mask]
    warnings: list[str]
    remarks: dict[str, list[str]] = field(default_factory=dict)
    """By output, how the view makes it differ from what the plan asks for."""
    _kept: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    def kept(self, key: Hashable, make: Callable[[], T]) -> T:
        """Something that follows from these data, worked out once."""
        if key not in self._kept:
            self._kept[key] = make()
        return cast(T, self._kept[key])

    @cached_property
    def catalogue(self) -> Catalogue:
        """The plan's, which pydantic is slow to fetch."""
        return self.plan.catalogue

    @cached_property
    def owners(self) -> dict[str, Positions]:
        """For each table but the lookups, the position of each row's participant."""
        ids = pd.Index(self.tables[PARTICIPANTS][ID])
        return {name: ids.get_indexer(pd.Index(frame[ID])) for name, frame in self.tables.items() if ID in frame}

    def fingerprint(self) -> str:
        """A hash of the values read. It ignores the files' format, and anything that the view does not hold."""
        digest = hashlib.sha256()
        for name, frame in sorted(self.tables.items()):
            read = frame[sorted(set(frame.columns) - set(self.plan.tables[name].derive))]
            digest.update(f"{name}\n{len(frame)}\n{read.to_csv(index=False, lineterminator=chr(10))}".encode())
        return digest.hexdigest()
