"""What a run produces and what is stored: unrounded numbers, and the layout that shows them."""

from datetime import date
from typing import Literal, NamedTuple

from pydantic import BaseModel, ConfigDict

from analyses.blinding import View
from analyses.display.blocks import Block, Cell, Interval
from analyses.display.numbers import with_limits

NOT_ESTIMABLE = "not estimable"

_WITH_INFINITY = ConfigDict(ser_json_inf_nan="constants")
"""An exact limit may be infinite, which would otherwise be stored as null and could not be read back."""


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


class Finding(BaseModel):
    """One comparison of two arms, with all that another output needs to show it. Names are as in `results.csv`."""

    model_config = _WITH_INFINITY

    variable: str
    comparison: str
    measure: str
    model: str = ""
    level: str = ""
    subgroup: str = ""
    outcome: str
    """The variable's label, with the visit if there is one."""
    heading: str = ""
    """The label of the subgroup's column."""
    part: str = ""
    """The label of the subgroup."""
    model_label: str = ""
    comparison_title: str
    arms: tuple[str, str]
    """The reference, then the other."""
    described: tuple[Cell, Cell]
    """Each arm in one cell, such as "12/80 (15.0%)"."""
    legend: str = ""
    """What those cells hold."""
    colours: tuple[int | None, int | None] = (None, None)
    analysed: int = 0
    """Participants in the two arms, and not rows."""
    events: int | None = None
    interval: Interval | None = None
    """None if it is not estimable."""
    pattern: str
    """How one value is shown."""
    confidence: float
    z: float | None = None
    """Positive if the arm is higher than the reference."""
    p: float | None = None
    """None if the plan asks for no p-values."""
    interaction_p: float | None = None
    interaction_note: str = ""
    account: str = ""
    """Who was analysed and by what method, or why there is no estimate."""
    fell_back: bool = False

    @property
    def shown(self) -> Cell:
        found = self.interval
        return with_limits(self.pattern, found.value, found.lower, found.upper) if found else NOT_ESTIMABLE


class OutputResult(BaseModel):
    model_config = _WITH_INFINITY

    id: str
    number: str
    """Its place in the plan, such as "2.1": the same in every view."""
    kind: str
    title: str
    population: str
    sap_section: str = ""
    prespecified: bool = True
    notes: list[str] = []
    withheld: str = ""
    """Why the view cannot show it, if it cannot."""
    rows: list[Row]
    blocks: list[Block]
    findings: list[Finding] = []
    making: list[tuple[str, str]] = []
    """How it was made: a term, such as a column's label or a model's, and its definition."""
    meaning: str = ""
    """A hash of its definition in the plan. Two reports' numbers are compared only if this is the same."""


class SectionResult(BaseModel):
    number: str
    title: str
    outputs: list[OutputResult]


class Results(BaseModel):
    """Holds no time stamp, so the same plan, data and view always give the same bytes."""

    model_config = _WITH_INFINITY

    format: Literal[1] = 1
    title: str
    sap_version: str
    simulated: bool = False
    view: View
    final: bool = False
    """Set when a closed report is shown to the whole team, after final unblinding."""
    cutoff: date | None
    participants: int
    fingerprint: str
    """A hash of the data that the view holds, and of nothing else."""
    software: dict[str, str]
    conventions: list[str]
    warnings: list[str]
    plan_fingerprint: str = ""
    """A hash of what the plan says."""
    provenance: dict[str, str] = {}
    """What a server adds when it presents the report, such as the numbers of the plan version and the extract."""
    front: list[OutputResult] = []
    """What comes before the contents: the summary or dashboard, and what has changed. They have no number."""
    sections: list[SectionResult]

    @property
    def outputs(self) -> list[OutputResult]:
        return [output for section in self.sections for output in section.outputs]
