"""The values of one number, and the groups that a figure draws them in."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analyses.extract.dataset import Mask
from analyses.extract.sample import Group
from analyses.outputs.strata import Stratum
from analyses.plan.variables import Variable


@dataclass(frozen=True)
class Spread:
    variable: Variable
    values: NDArray[np.float64]
    strata: list[Stratum]
    split: str
    """The label of the column that makes the strata, if one does."""
    coverage: list[str]

    def known(self, mask: Mask | None = None) -> NDArray[np.float64]:
        values = self.values if mask is None else self.values[mask]
        return values[np.isfinite(values)]

    def drawn(self) -> list[tuple[Stratum, Group]]:
        """The randomised groups of each level of the split, without the totals of either."""
        strata = self.strata[:-1] or self.strata
        return [(each, group) for each in strata for group in each.panels[-1].groups[:-1] or each.panels[-1].groups]

    def name(self, stratum: Stratum, group: Group) -> str:
        level = f"{self.split}: {stratum.label}" if stratum.subgroup else stratum.label
        return level if level and group.colour is None else ", ".join(filter(None, [level, group.label]))
