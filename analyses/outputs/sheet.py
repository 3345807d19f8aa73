"""Where an output writes its numbers and its layout."""

import math
from dataclasses import dataclass, field, replace
from typing import SupportsFloat

import numpy as np

from analyses.display.blocks import Block
from analyses.results import NOT_ESTIMABLE, Finding, Row

Value = SupportsFloat | str | None


@dataclass(frozen=True)
class Key:
    """What a number in `results.csv` is about."""

    variable: str = ""
    level: str = ""
    subgroup: str = ""
    group: str = ""
    comparison: str = ""
    model: str = ""

    def but(self, **changes: str) -> "Key":
        return replace(self, **changes)


@dataclass
class Sheet:
    rows: dict[tuple[Key, str], Row] = field(default_factory=dict)
    blocks: list[Block] = field(default_factory=list)
    conventions: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    listed: list[int] = field(default_factory=list)
    """For each line of a listing, its row in the table. Never stored: a file's order may follow the allocation."""

    def record(self, key: Key, **statistics: Value) -> None:
        """None and NaN are recorded as not estimable. A number may be recorded twice, but never with two values."""
        for statistic, value in statistics.items():
            row = Row(
                key.variable, key.level, key.subgroup, key.group, key.comparison, key.model, statistic, _plain(value)
            )
            if self.rows.setdefault((key, statistic), row) != row:
                raise ValueError("Two different numbers have the same key.")

    def show(self, *blocks: Block) -> None:
        self.blocks += blocks

    def follows(self, *conventions: str) -> None:
        """Sentences for the report's list of the conventions that it used."""
        self.conventions += conventions


def _plain(value: Value) -> int | float | str:
    if isinstance(value, str):
        return str(value)
    if isinstance(value, int | np.integer):
        return int(value)
    return NOT_ESTIMABLE if value is None or math.isnan(value) else float(value)
