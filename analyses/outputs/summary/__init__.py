"""Describes columns, by arm and overall: a table of baseline characteristics, for one."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import Field

from analyses.display.blocks import Paragraph
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Sample
from analyses.outputs.measurements import USUAL, Statistic
from analyses.outputs.panels import Panel, panels
from analyses.outputs.sheet import Sheet
from analyses.outputs.strata import Descriptive, Stratum, slices, within
from analyses.outputs.summary.entries import NamedEntry, entry_flaws
from analyses.outputs.summary.layout import Layout
from analyses.outputs.summary.topics import Describer
from analyses.plan.references import Keep, PopulationName
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw


class Summary(Descriptive):
    variables: Annotated[list[NamedEntry], Keep.SOME] = Field(min_length=1)
    """What to describe, in order: columns' names, or entries with options of their own."""
    populations: Annotated[list[PopulationName], Keep.SOME] = []
    """Populations to set side by side, instead of `population` and `by`."""
    statistics: list[Statistic] = Field(default=list(USUAL), min_length=1)
    """What to show of each number: `mean`, `median`, `range` or `total`."""

    @property
    def has_population(self) -> bool:  # type: ignore[override]
        return not self.populations

    def default_title(self, plan: Plan) -> str:
        return f"Summary of {self.rows_are(plan)}"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        yield from entry_flaws(self.variables, (), set())
        if self.populations and (self.population or self.by):
            yield Flaw(("populations",), "`populations` takes the place of both `population` and `by`.")
        if self.populations and self.table and not plan.tables[self.table].id:
            yield Flaw(("populations",), f"'{self.table}' has no `id`, so its rows are in no population.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        sample = self.sample(data)
        strata = [self._population(sample, name) for name in self.populations] or self.strata(sample)
        describer = Describer(sample, slices(strata), sheet, self.quartiles, self.statistics)
        for key, mask in describer.slices:
            sheet.record(key, n=mask.sum())
        topics = list(describer.topics(self.variables))
        if not topics:
            sheet.show(Paragraph(text="This table is in the closed report only."))
            return
        footnote = " ".join([*self.coverage(sample), *dict.fromkeys(describer.notes)])
        for table in Layout(topics, strata, sample.variable(self.by).label if self.by else "").tables():
            sheet.show(table.model_copy(update={"footnotes": [footnote] if footnote else []}))

    def _population(self, sample: Sample, name: str) -> Stratum:
        chosen = sample.data.plan.populations[name]
        members = np.isin(sample.rows, Sample.of(sample.data, name, sample.table).rows)
        by_arm = self.by_arm and sample.factors
        whole = panels(replace(sample, arm=chosen.arm)) if by_arm else [Panel("", [sample.overall()])]
        label = (chosen.label or name) + (f", as {chosen.arm}" if by_arm else "")
        return Stratum(label, f"population={name}", within(whole, members))
