"""The rows that a descriptive output covers, split by arm and perhaps a second way."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analyses.extract.dataset import Dataset, Mask
from analyses.extract.sample import Group, Sample
from analyses.methods.descriptive import Quartiles
from analyses.outputs.conditions import restriction
from analyses.outputs.kind import Kind
from analyses.outputs.panels import Panel, panels
from analyses.outputs.sheet import Key
from analyses.outputs.sites import site_masks
from analyses.plan.references import Condition, GroupingColumn, TableName
from analyses.plan.schema import Plan
from analyses.plan.variables import PARTICIPANTS


@dataclass(frozen=True)
class Stratum:
    """A level of the second split, or a population. Every stratum has the same groups in the same order."""

    label: str
    subgroup: str
    """Empty for all the rows together."""
    panels: list[Panel]


class Slice(NamedTuple):
    """One group of one stratum."""

    key: Key
    mask: Mask


class Descriptive(Kind):
    table: TableName | None = None
    """The table whose rows are described. By default, the participants."""
    where: Condition | None = None
    """Only the rows that meet it."""
    by: GroupingColumn | None = None
    """A column that splits the rows a second way, such as the site, or whether they completed the trial."""
    by_arm: bool = True
    """With `false` the arms are pooled, as for a form that only one arm fills in."""
    quartiles: Quartiles = "type-2"
    """`type-2` as in SAS and Stata, or `type-7` as in R and Excel."""

    def sample(self, data: Dataset) -> Sample:
        sample = Sample.of(data, self.population, self.table or PARTICIPANTS)
        return sample.keep(sample.meets(self.where))

    def strata(self, sample: Sample) -> list[Stratum]:
        """Each level of `by`, and lastly all the rows."""
        whole = self.panels(sample)
        strata = []
        if self.by:
            for level, mask in site_masks(self.by, sample.levels(self.by)).items():
                strata.append(Stratum(level.label, level.subgroup, within(whole, mask)))
        return [*strata, Stratum("All" if strata else "", "", whole)]

    def panels(self, sample: Sample) -> list[Panel]:
        return panels(sample, by_arm=self.by_arm)

    def rows_are(self, plan: Plan) -> str:
        table = self.table or PARTICIPANTS
        label = plan.tables[table].label or table.replace("_", " ")
        return label[0].lower() + label[1:] if label[1:].islower() else label

    def coverage(self, sample: Sample) -> list[str]:
        """Sentences that say which rows are counted."""
        notes = []
        if sample.table != PARTICIPANTS:
            linked = sample.table in sample.data.owners
            whose = f" Participants with at least one: {len(np.unique(sample.owners)):,}." if linked else ""
            notes.append(f"Counts are of {self.rows_are(sample.data.plan)}.{whose}")
        return notes + restriction(sample.data.plan, sample.table, self.where)


def within(whole: list[Panel], mask: Mask) -> list[Panel]:
    return [Panel(title, [replace(group, mask=group.mask & mask) for group in groups]) for title, groups in whole]


def key_of(stratum: Stratum, group: Group) -> Key:
    return Key(subgroup=stratum.subgroup, group=group.label)


def slices(strata: list[Stratum]) -> list[Slice]:
    masks = {key_of(each, group): group.mask for each in strata for panel in each.panels for group in panel.groups}
    return [Slice(*pair) for pair in masks.items()]
