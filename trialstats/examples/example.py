"""A simulated trial: a plan, and a simulator of its forms."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

Simulator = Callable[[np.random.Generator, pd.Timestamp, float], Mapping[str, pd.DataFrame]]
"""Gives each table as it stood at a cut-off, for a multiple of the planned size. It draws the whole trial first,
so that all cut-offs agree."""


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    """The same as the plan's."""
    simulate: Simulator
    seed: int
    early: date
    """A cut-off with few participants and hardly any outcomes."""
    interim: date
    """The cut-off of the extract that the demo loads."""
    final: date
    """A cut-off at which all follow-up is complete."""

    @property
    def plan(self) -> Path:
        return Path(__file__).parent / self.name.replace("-", "_") / "plan.yaml"

    def tables(self, cutoff: date, scale: float = 1) -> Mapping[str, pd.DataFrame]:
        return self.simulate(np.random.default_rng(self.seed), pd.Timestamp(cutoff), scale)

    def write(self, folder: Path, cutoff: date, scale: float = 1) -> tuple[Path, list[Path]]:
        """Write `plan.yaml` and a CSV file for each table. Returns the plan's and the tables' paths."""
        folder.mkdir(parents=True, exist_ok=True)
        plan = folder / self.plan.name
        plan.write_bytes(self.plan.read_bytes())
        files = {folder / f"{name}.csv": table for name, table in self.tables(cutoff, scale).items()}
        for path, table in files.items():
            table.to_csv(path, index=False, lineterminator="\n")
        return plan, list(files)
