"""What a run produces and what is stored: unrounded numbers, and the layout that shows them."""

from datetime import date
from typing import Literal, NamedTuple

from pydantic import BaseModel

from analyses.blinding import View
from analyses.display.blocks import Block

NOT_ESTIMABLE = "not estimable"


class Row(NamedTuple):
    """One number of `results.csv`. The fields before `value`, with the output's id, identify it."""

    variable: str
    level: str
    subgroup: str
    group: str
    comparison: str
    model: str
    statistic: str
    value: int | float | str


class OutputResult(BaseModel):
    id: str
    number: str
    """Its place in the plan, such as "2.1": the same in every view."""
    kind: str
    title: str
    population: str
    rows: list[Row]
    blocks: list[Block]


class SectionResult(BaseModel):
    number: str
    title: str
    outputs: list[OutputResult]


class Results(BaseModel):
    """Holds no time stamp, so the same plan, data and view always give the same bytes."""

    format: Literal[1] = 1
    title: str
    sap_version: str
    simulated: bool = False
    view: View
    cutoff: date | None
    participants: int
    fingerprint: str
    """A hash of the data that the view holds, and of nothing else."""
    software: dict[str, str]
    conventions: list[str]
    warnings: list[str]
    sections: list[SectionResult]

    @property
    def outputs(self) -> list[OutputResult]:
        return [output for section in self.sections for output in section.outputs]
