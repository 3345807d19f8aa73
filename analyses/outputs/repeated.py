"""`repeated`: a measurement at each visit, and the difference between arms there, from one mixed model."""

from typing import Literal

import numpy as np
from pydantic import Field

from analyses.display.blocks import Axis, Chart, Series
from analyses.display.numbers import finite
from analyses.estimation.contrasts import Contrast
from analyses.estimation.response import Response
from analyses.extract.sample import Group, Sample
from analyses.methods.descriptive import describe, mean_limits
from analyses.outputs.comparative.measured import Measured
from analyses.outputs.sheet import Sheet
from analyses.plan.references import GroupingColumn, TableName


class Repeated(Measured):
    table: TableName
    """The table with a row for each visit of each participant."""
    visit: GroupingColumn
    """The column that says which visit a row is."""
    measures: list[Literal["md", "gmr"]] = Field(["md"], min_length=1)
    """The difference in means, and the ratio of geometric means."""

    def response(self, sample: Sample, name: str) -> Response:
        label, visits = sample.variable(name).label, sample.levels(self.visit)
        return Response(name, label, "continuous", sample, sample.numbers(name), visits=visits)

    def accompany(self, responses: list[Response], contrast: Contrast | None, sheet: Sheet) -> None:
        for response in responses if contrast is None else ():
            groups = response.sample.cells() or [response.sample.overall()]
            if response.known.any():
                chart = Chart(
                    title=f"{response.label} by visit",
                    x=Axis(title=response.sample.variable(self.visit).label, scale="category"),
                    y=Axis(title=response.label),
                    series=[self._means(response, group) for group in groups],
                    footnotes=[f"Observed means, with {self.confidence * 100:g}% confidence intervals."],
                )
                sheet.show(chart)

    def _means(self, response: Response, group: Group) -> Series:
        assert response.visits
        found = [describe(response.values[group.mask & rows]) for rows in response.visits.masks().values()]
        lower, upper = np.transpose([mean_limits(each, self.confidence) for each in found])
        return Series(
            mark="points",
            name=group.label,
            colour=group.colour,
            x=list(response.visits.labels),
            y=[finite(each.mean) for each in found],
            lower=list(map(finite, lower)),
            upper=list(map(finite, upper)),
        )
