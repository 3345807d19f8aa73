"""The rows that an output analyses, and the groups that they fall into."""

from dataclasses import dataclass, replace
from itertools import product
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analyses.blinding import View
from analyses.extract.dataset import Dataset, Mask, Positions
from analyses.plan.variables import BOOLEAN_LEVELS, OVERALL, PARTICIPANTS, Address, Variable


@dataclass(frozen=True)
class Group:
    label: str
    mask: Mask
    """Which of the sample's rows are in it."""
    colour: int | None = None
    span: str = ""
    """What it is one of, where a table shows groups of more than one sort."""

    @property
    def size(self) -> int:
        return int(self.mask.sum())


@dataclass(frozen=True)
class Levels:
    """A column as a position in `labels` for each row, or -1 where it is missing."""

    labels: tuple[str, ...]
    codes: Positions

    def masks(self) -> dict[str, Mask]:
        return {label: self.codes == code for code, label in enumerate(self.labels)}


@dataclass(frozen=True)
class Sample:
    """Some rows of one table. Its columns are that table's, and those of each row's participant."""

    data: Dataset
    table: str
    rows: Positions
    arm: Literal["allocated", "received"] = "allocated"

    @classmethod
    def of(cls, data: Dataset, population: str | None = None, table: str = PARTICIPANTS) -> "Sample":
        sample = cls(data, table, np.arange(len(data.tables[table])))
        if population is None or table not in data.owners:
            return sample
        chosen = data.plan.populations[population]
        if chosen.where:
            sample = sample.keep(data.conditions[Address(PARTICIPANTS, chosen.where)][sample.owners])
        return replace(sample, arm=chosen.arm)

    def __len__(self) -> int:
        return len(self.rows)

    def keep(self, mask: Mask) -> "Sample":
        return replace(self, rows=self.rows[mask])

    def absent(self, name: str) -> Mask:
        variable = self.variable(name)
        whole = self.data.kept(
            ("absent", variable.table, variable.name), lambda: self._whole(variable).isna().to_numpy()
        )
        return np.asarray(whole[self._positions(variable)])

    def meets(self, condition: str | None) -> Mask:
        """For a `Condition` among the output's options. A missing value does not meet it."""
        if condition is None:
            return np.ones(len(self), dtype=bool)
        return self.data.conditions[Address(self.table, condition)][self.rows]

    @property
    def owners(self) -> Positions:
        """The position of each row's participant in the participants' table."""
        return self.data.owners[self.table][self.rows]

    def people(self) -> "Sample":
        """The participants who have a row in it."""
        return replace(self, table=PARTICIPANTS, rows=np.flatnonzero(np.bincount(self.owners)))

    def variable(self, name: str) -> Variable:
        if variable := self.data.catalogue.find(self.table, name):
            return variable
        raise KeyError(name)

    def column(self, name: str) -> pd.Series:
        return self._values(self.variable(name))

    def numbers(self, name: str) -> NDArray[np.float64]:
        """A number, or a boolean as 0 and 1, with NaN where it is missing."""
        variable = self.variable(name)
        whole = self.data.kept(
            ("numbers", variable.table, variable.name), lambda: self._whole(variable).to_numpy(float, na_value=np.nan)
        )
        return np.asarray(whole[self._positions(variable)])

    def levels(self, name: str) -> Levels:
        """Any column as groups. A category has all its levels, whether or not the sample has someone in each."""
        return self._levels(self.variable(name))

    def sites(self) -> Levels | None:
        """None if the plan names no site, or this view or table does not have it."""
        site = self.data.plan.design.site
        if site is None or site not in self.data.tables[PARTICIPANTS] or self.table not in self.data.owners:
            return None
        return self._levels(self._of_participant(site))

    @property
    def factors(self) -> list[str]:
        """Empty in the open view, in a one-arm trial and for a lookup table."""
        pooled = self.data.view is View.OPEN or self.table not in self.data.owners
        return [] if pooled else list(self.data.plan.design.factors)

    def arms(self, factor: str) -> Levels:
        """Someone who received none of the factor's levels is in no arm."""
        spec, labels = self.data.plan.design.factors[factor], self.data.plan.arms(factor)
        found = self._levels(self._of_participant(getattr(spec, self.arm) or spec.allocated))
        places = [labels.index(label) if label in labels else -1 for label in found.labels]
        return Levels(labels, np.array([*places, -1], dtype=np.intp)[found.codes])

    def margin(self, factor: str) -> list[Group]:
        """One factor's arms. Levels that two factors share are told apart by the factor's name."""
        plan = self.data.plan
        name = plan.design.factors[factor].label or factor
        every = [label for other in self.factors for label in plan.arms(other)]
        first = sum(len(plan.arms(other)) for other in self.factors[: self.factors.index(factor)])
        span = name[:1].upper() + name[1:] if len(self.factors) > 1 else ""
        return [
            Group(f"{name}: {label}" if every.count(label) > 1 else label, mask, first + place, span)
            for place, (label, mask) in enumerate(self.arms(factor).masks().items())
        ]

    def margins(self) -> list[Group]:
        """Empty unless the trial is factorial."""
        return [group for factor in self.factors for group in self.margin(factor)] if len(self.factors) > 1 else []

    def cells(self) -> list[Group]:
        """The groups that people were randomised to: the arms, or a factorial trial's cells. Empty if pooled."""
        if len(self.factors) < 2:
            return [group for factor in self.factors for group in self.margin(factor)]
        arms = [self.arms(factor).masks().items() for factor in self.factors]
        return [
            Group(" + ".join(label for label, _ in cell), np.all([mask for _, mask in cell], axis=0), colour, "Group")
            for colour, cell in enumerate(product(*arms), start=sum(map(len, arms)))
        ]

    def overall(self) -> Group:
        return Group(OVERALL, np.ones(len(self), dtype=bool))

    def _of_participant(self, name: str) -> Variable:
        return self.data.catalogue.variables[Address(PARTICIPANTS, name)]

    def _levels(self, variable: Variable) -> Levels:
        if variable.type not in ("category", "boolean"):
            return _as_levels(self._values(variable))
        whole = self.data.kept(("levels", variable.table, variable.name), lambda: _as_levels(self._whole(variable)))
        return Levels(whole.labels, whole.codes[self._positions(variable)])

    def _values(self, variable: Variable) -> pd.Series:
        return self._whole(variable).iloc[self._positions(variable)].reset_index(drop=True)

    def _whole(self, variable: Variable) -> pd.Series:
        return self.data.tables[variable.table][variable.name]

    def _positions(self, variable: Variable) -> Positions:
        return self.rows if variable.table == self.table else self.owners


def _as_levels(values: pd.Series) -> Levels:
    if isinstance(values.dtype, pd.CategoricalDtype):
        return Levels(tuple(values.cat.categories), np.asarray(values.cat.codes, dtype=np.intp))
    if isinstance(values.dtype, pd.BooleanDtype):
        return Levels(BOOLEAN_LEVELS, np.asarray(values.astype("Int8").fillna(-1), dtype=np.intp))
    codes, found = pd.factorize(values, sort=True)
    return Levels(tuple(f"{value:.15g}" if isinstance(value, float) else str(value) for value in found), codes)
