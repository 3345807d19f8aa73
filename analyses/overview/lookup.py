"""Finds a key outcome's numbers among an output's rows and findings."""

from collections.abc import Sequence
from typing import NamedTuple

from analyses.display.blocks import Cell
from analyses.display.numbers import Numbers
from analyses.overview.choice import Item
from analyses.plan.variables import BOOLEAN_LEVELS
from analyses.results import Finding, OutputResult


class Count(NamedTuple):
    affected: int
    n: int
    events: int | None = None
    """Where one participant can have several."""


def recorded(output: OutputResult, **key: str) -> dict[str, float]:
    """The numbers under one key of `results.csv`, by statistic. The key's other fields are blank."""
    wanted = tuple(key.get(name, "") for name in ("variable", "level", "subgroup", "group", "comparison", "model"))
    return {row.statistic: row.value for row in output.rows if row[:6] == wanted and not isinstance(row.value, str)}


def values_in(cell: Cell) -> Sequence[float | None]:
    assert isinstance(cell, Numbers)
    return cell.values


def count(output: OutputResult, item: Item, group: str) -> Count | None:
    own = recorded(output, variable=item.variable, level=item.level, group=group)
    if item.kind == "adverse_events":
        found = (own.get("participants"), recorded(output, group=group).get("n"))
    elif item.kind == "summary":
        no, yes = (recorded(output, variable=item.variable, level=each, group=group) for each in BOOLEAN_LEVELS)
        found = (yes.get("n"), no.get("n", 0) + yes.get("n", 0))
    else:
        found = (own.get("events"), own.get("n"))
    if found[0] is None or found[1] is None:
        return None
    return Count(int(found[0]), int(found[1]), int(own["events"]) if item.kind == "adverse_events" else None)


def findings(output: OutputResult, item: Item, measure: str = "") -> list[Finding]:
    """One for each comparison, never a subgroup's. Of repeated measures, those of the last visit."""
    own = [each for each in output.findings if each.variable == item.variable and not each.subgroup]
    own = [each for each in own if each.measure == (measure or item.measure)]
    # The risk differences of adverse events are unadjusted, whatever the model for their rates.
    own = [each for each in own if each.model == item.model] or own
    level = item.level if item.kind == "adverse_events" or not own else own[-1].level
    return [each for each in own if each.level == level and each.model == own[0].model]


def absence(output: OutputResult, item: Item) -> str:
    """Why an item has no numbers, or nothing if it has."""
    if any(row.variable == item.variable and item.level in ("", row.level) for row in output.rows):
        return ""
    return "withheld" if output.withheld or any(row.statistic == "remark" for row in output.rows) else "not available"
