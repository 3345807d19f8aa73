"""What makes a value notable."""

from typing import Self

import numpy as np
import pandas as pd
from pydantic import model_validator

from analyses.extract.dataset import Mask
from analyses.outputs.assessments.measures import Measure
from analyses.outputs.threshold import PercentLimit, PlainLimit, Threshold
from analyses.plan.part import Part

_WORDS = {
    "value": "{}",
    "times_upper": "{} × ULN",
    "times_lower": "{} × LLN",
    "change": "change {}",
    "percent_change": "change {}",
}


class Notable(Part):
    """One assessment must meet all the limits that are given."""

    parameters: list[str] = []
    """The parameters, or the value columns, that it applies to. By default, all."""
    label: str = ""
    """What the report calls it. By default, its limits."""
    value: PlainLimit | None = None
    """A limit on the value itself, such as ">= 180"."""
    times_upper: PlainLimit | None = None
    """On the value as a multiple of the upper limit of normal, such as "> 3"."""
    times_lower: PlainLimit | None = None
    """On the value as a multiple of the lower limit of normal, such as "< 0.5"."""
    change: PlainLimit | None = None
    """On the change from baseline. A fall of 20 or more is "<= -20"."""
    percent_change: PercentLimit | None = None
    """On the change as a percentage of baseline, such as ">= 7%"."""

    @property
    def limits(self) -> dict[str, Threshold]:
        return {name: Threshold.of(text) for name in _WORDS if (text := getattr(self, name))}

    @property
    def title(self) -> str:
        words = " and ".join(_WORDS[name].format(limit) for name, limit in self.limits.items())
        return self.label or words[0].upper() + words[1:]

    def met(self, scaled: pd.DataFrame) -> Mask:
        return np.asarray(np.all([limit.met_by(scaled[name]) for name, limit in self.limits.items()], axis=0))

    @model_validator(mode="after")
    def _has_a_limit(self) -> Self:
        if not self.limits:
            raise ValueError(f"A criterion needs a limit: one or more of {', '.join(_WORDS)}.")
        return self


def scales(measure: Measure, rows: pd.DataFrame) -> pd.DataFrame:
    """What each sort of limit applies to. Nothing is a multiple, or a percentage, of zero."""
    value, baseline = rows["value"], rows["person"].map(measure.baseline["value"]).where(rows["after"])
    found = {
        "value": value,
        "times_upper": value / rows["high"],
        "times_lower": value / rows["low"],
        "change": value - baseline,
        "percent_change": (value - baseline) / baseline,
    }
    return pd.DataFrame(found).replace([np.inf, -np.inf], np.nan)
