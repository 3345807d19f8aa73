"""An outcome, made ready for analysis."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analyses.extract.dataset import Mask
from analyses.extract.sample import Levels, Sample
from analyses.methods.fit import Floats

Family = Literal["binary", "count", "continuous", "fraction", "survival"]


@dataclass(frozen=True)
class Bootstrap:
    draws: int = 1000
    seed: int = 1


@dataclass(frozen=True)
class Response:
    """Each array has a value for each row of `sample`, which holds those for whom the outcome applies."""

    name: str
    label: str
    family: Family
    sample: Sample
    values: Floats
    """NaN where it is missing. For a time to event, whether the event happened."""
    time: Floats | None = None
    """A count's exposure, or the time to the event or to censoring."""
    visits: Levels | None = None
    """For repeated measures."""
    unusable: tuple[tuple[str, Mask], ...] = ()
    """Rows that no model takes, and why, worded to follow "3 with"."""
    bootstrap: Bootstrap = Bootstrap()

    @property
    def has_events(self) -> bool:
        return self.family in ("binary", "count", "survival")

    @property
    def gaps(self) -> dict[str, Mask]:
        gaps = {**dict(self.unusable), "the outcome missing": np.isnan(self.values)}
        if self.time is not None:
            gaps["the exposure missing" if self.family == "count" else "the time missing"] = np.isnan(self.time)
        if self.visits is not None:
            gaps["the visit missing"] = self.visits.codes < 0
        return gaps

    @property
    def known(self) -> Mask:
        return np.asarray(~np.any(list(self.gaps.values()), axis=0))
