"""One measure's values at each time that a table shows."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analyses.outputs.assessments.measures import Measure

Scale = Literal["value", "change", "percent_change"]
BASELINE, LAST = "Baseline", "Last value"


@dataclass(frozen=True)
class Course:
    measure: Measure
    visits: dict[str, pd.DataFrame]
    """In order, each with a row for every participant."""

    @classmethod
    def of(cls, measure: Measure, *, from_baseline: bool) -> "Course":
        attended = measure.attended()
        if not from_baseline:
            return cls(measure, {label: measure.picked(rows) for label, rows in attended.items()})
        early: dict[str, pd.DataFrame] = {}
        late: dict[str, pd.DataFrame] = {}
        for label, rows in attended.items():
            if label != measure.options.baseline:
                side = early if rows["before"].sum() > rows["after"].sum() else late
                side[f"{label} visit" if label in (BASELINE, LAST) else label] = measure.picked(rows)
        visits = early | {BASELINE: measure.baseline} | late | {LAST: measure.last_of(measure.later)}
        return cls(measure, {label: rows for label, rows in visits.items() if rows["value"].notna().any()})

    def values(self, visit: str, scale: Scale) -> NDArray[np.float64]:
        """Only a value from after baseline has a change, and a baseline of zero gives no percentage."""
        rows, baseline = self.visits[visit], self.measure.baseline["value"]
        if scale == "value":
            return rows["value"].to_numpy()
        change = (rows["value"] - baseline).where(rows["after"] == 1)
        return (change if scale == "change" else 100 * change / baseline.where(baseline != 0)).to_numpy()
