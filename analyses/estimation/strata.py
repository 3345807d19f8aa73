"""The parts of a sample that each get their own treatment effect from one model: subgroups, visits, or both."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analyses.extract.dataset import Mask
from analyses.extract.sample import Levels
from analyses.methods.fit import Codes


class Split(NamedTuple):
    name: str
    """A column, or a factor."""
    label: str
    levels: Levels


class Place(NamedTuple):
    """A stratum, by its position among the levels of the split and among the visits."""

    level: int = 0
    visit: int = 0


@dataclass(frozen=True)
class Strata:
    size: int
    split: Split | None = None
    visits: Levels | None = None

    @cached_property
    def codes(self) -> Codes:
        """Negative where either is missing."""
        level = self.split.levels.codes if self.split else np.zeros(self.size, dtype=np.intp)
        visit = self.visits.codes if self.visits else np.zeros(self.size, dtype=np.intp)
        return np.where((level < 0) | (visit < 0), -1, level * self._visit_count + visit)

    def code(self, place: Place) -> int:
        return place.level * self._visit_count + place.visit

    def mask(self, place: Place) -> Mask:
        return np.asarray(self.codes == self.code(place))

    @property
    def _visit_count(self) -> int:
        return len(self.visits.labels) if self.visits else 1
