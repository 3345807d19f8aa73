"""What a plan chooses for the first page of a closed report."""

from typing import Annotated, Literal

from pydantic import Field

from analyses.plan.models import Measure
from analyses.plan.part import Part, shorthand
from analyses.plan.references import OutputName


class KeyOutcome(Part):
    output: OutputName
    """The output that reports it. In `serious`, this may be a `summary` with a boolean column."""
    outcome: str = ""
    """One of that output's columns, or the label of one of its `overview` lines. By default, the first."""
    label: str = ""
    """A shorter name for the first page. By default, what the output calls it."""
    benefit: Literal["lower", "higher"] | None = None
    """Whether a lower or a higher value of the measure is better. By default, as an `interim` output on it says."""
    measure: Measure | None = None
    """One of that output's measures. By default, the one that is monitored, or else the first."""
    model: str = ""
    """One of that output's models. By default, the one that is monitored, or else the first."""


Chosen = Annotated[KeyOutcome, shorthand("output")]


class Overview(Part):
    primary: Chosen | None = None
    """The primary outcome. By default, the output called `primary`, or the one that is monitored, or the first that
    estimates anything."""
    outcomes: list[Chosen] | None = Field(None, max_length=6)
    """The benefits and harms to plot with the primary outcome, most important first. By default, those in `serious`,
    then the closed outputs' first event outcomes, to four in all."""
    serious: list[Chosen] | None = Field(None, max_length=4)
    """The counts of deaths and serious events. By default, the first outcome whose label speaks of death, and the
    first whose label says that it is serious."""
