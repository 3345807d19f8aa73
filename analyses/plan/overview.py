"""What a plan chooses for the first page of a closed report."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from analyses.plan.models import Measure
from analyses.plan.part import Part
from analyses.plan.references import OutputName


class KeyOutcome(Part):
    output: OutputName
    """The `id` of the output that reports it. With no other option, this can stand alone."""
    outcome: str = ""
    """One of that output's columns, or the label of one of its `overview` lines. By default, the first."""
    label: str = ""
    """By default, what the output calls it."""
    benefit: Literal["lower", "higher"] | None = None
    """Whether a lower or a higher value of the measure is better. By default, as an `interim` output on it says."""
    measure: Measure | None = None
    """One of that output's measures. By default, the one that is monitored, or else the first."""
    model: str = ""
    """One of that output's models. By default, the one that is monitored, or else the first."""


def _named(given: Any) -> Any:
    return {"output": given} if isinstance(given, str) else given


Chosen = Annotated[KeyOutcome, BeforeValidator(_named)]


class Overview(Part):
    primary: Chosen | None = None
    """By default, the output called `primary`, or the one that is monitored, or the first that estimates anything."""
    outcomes: list[Chosen] | None = Field(None, max_length=6)
    """The benefits and harms to plot with the primary outcome, most important first."""
    serious: list[Chosen] | None = Field(None, max_length=4)
    """The counts of deaths and serious events. By default, those whose labels say that they are."""
