"""Records the regressions that a report makes, so that R can be given the same ones."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

from analyses import engine
from analyses.blinding import View
from analyses.estimation.methods import FITTERS
from analyses.methods.fit import Fit, Observations


@dataclass
class Attempt:
    method: str
    data: Observations
    fit: Fit | None = None
    """None if it failed, and the model's ladder went on to its next rung."""

    @property
    def kind(self) -> str:
        return self.method + ", mixed" * bool(self.data.random) + ", clustered" * (self.data.cluster is not None)

    @property
    def model(self) -> tuple[str, bytes, frozenset[bytes]]:
        """The same whatever the order of the terms, and whichever of two levels is the reference."""
        columns = np.abs(self.data.design - self.data.design[0]).T
        return self.kind, self.data.y.tobytes(), frozenset(column.tobytes() for column in columns)

    @property
    def treatment(self) -> tuple[float, float]:
        """Its coefficient and standard error."""
        return (self.fit.coefficients[1], self.fit.covariance[1, 1] ** 0.5) if self.fit else (np.nan, np.nan)

    def table(self) -> pd.DataFrame:
        """The treatment is `x1`."""
        data = self.data
        terms = {f"x{place}": column for place, column in enumerate(data.design.T) if place}
        groups = {f"group{level}": codes for level, codes in enumerate(data.random)}
        others = {name: each for name, each in {"time": data.time, "cluster": data.cluster}.items() if each is not None}
        return pd.DataFrame({"y": data.y, **terms, **groups, **others})


def attempts(plan: Path, cutoff: date) -> list[Attempt]:
    """Those of the unblinded report on the extract beside the plan."""
    made: list[Attempt] = []

    def record(name: str, fit: Callable[[Observations], Fit], data: Observations) -> Fit:
        made.append(attempt := Attempt(name, data))
        attempt.fit = fit(data)
        return attempt.fit

    recording = {name: replace(each, fit=partial(record, name, each.fit)) for name, each in FITTERS.items() if each.fit}
    with patch.dict(FITTERS, recording):
        engine.run(engine.read_plan(plan), plan.parent, View.UNBLINDED, cutoff)
    return made
