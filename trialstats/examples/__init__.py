"""Simulated trials. Each is a package with a `plan.yaml` and a simulator of its forms, and one entry in `ALL`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from trialstats.examples.dressing import forms as dressing

Simulator = Callable[[np.random.Generator, pd.Timestamp], Mapping[str, pd.DataFrame]]
"""Gives each table as it stood at a cut-off. It draws the whole trial first, so that all cut-offs agree."""


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    simulate: Simulator
    seed: int
    interim: date
    """The cut-off of the extract that the demo loads."""

    @property
    def plan(self) -> Path:
        return Path(__file__).parent / self.name / "plan.yaml"

    def write(self, folder: Path, cutoff: date | None = None) -> tuple[Path, list[Path]]:
        """Write `plan.yaml` and, in `extract`, a CSV file for each table. Returns the plan's and the tables' paths."""
        extract = folder / "extract"
        extract.mkdir(parents=True, exist_ok=True)
        plan = folder / self.plan.name
        plan.write_bytes(self.plan.read_bytes())
        tables = self.simulate(np.random.default_rng(self.seed), pd.Timestamp(cutoff or self.interim))
        files = {extract / f"{name}.csv": table for name, table in tables.items()}
        for path, table in files.items():
            table.to_csv(path, index=False, lineterminator="\n")
        return plan, list(files)


DRESSING = Example(
    name="dressing",
    title="Simulated trial of a wound dressing",
    simulate=dressing.simulate,
    seed=1,
    interim=date(2025, 6, 30),
)
ALL = [DRESSING]
