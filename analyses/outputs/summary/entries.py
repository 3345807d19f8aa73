"""The entries of a summary table as a plan gives them, and the rules that they must keep."""

from collections.abc import Iterator
from typing import Annotated

from analyses.outputs.measurements import Statistic
from analyses.plan.part import Part, shorthand
from analyses.plan.references import BooleanColumn, Condition, Keep, names
from analyses.plan.source import Flaw, Location

SummarisedColumn = Annotated[str, names("column", "number", "category", "boolean", "date")]


class Entry(Part):
    """One of `column`, `variables` and `ticks`. A column's name alone stands for `{column: name}`."""

    column: SummarisedColumn | None = None
    """A number, category, boolean or date."""
    variables: Annotated[list[Annotated["Entry", shorthand("column")]], Keep.SOME] = []
    """Entries that stand together under `label`, and share this one's `where` and `statistics`."""
    ticks: list[BooleanColumn] = []
    """The boxes of a tick-all-that-apply question."""
    label: str = ""
    """Its heading, which should say whom any `where` picks out. By default, the column's label."""
    where: Condition | None = None
    """Its denominator: only the rows that meet it."""
    statistics: list[Statistic] = []
    """What to show of a number, if not the same as for the rest of the table."""
    id: str = ""
    """Its `variable` in `results.csv`, for a column that is listed more than once."""
    open: bool = True
    """With `false`, the open report leaves it out."""


NamedEntry = Annotated[Entry, shorthand("column")]


def entry_flaws(entries: list[Entry], at: Location, seen: set[str]) -> Iterator[Flaw]:
    for index, entry in enumerate(entries):
        here = (*at, "variables", index)
        if sum(map(bool, (entry.column, entry.variables, entry.ticks))) != 1:
            yield Flaw(here, "Give exactly one of `column`, `variables` and `ticks`.")
        elif not entry.column and not entry.label:
            yield Flaw(here, "A group of `variables` or `ticks` needs a `label` to stand under.")
        if entry.id and not entry.column:
            yield Flaw((*here, "id"), "Only a `column` takes an `id`.")
        for name in [entry.id or entry.column] if entry.column else entry.ticks:
            if name in seen:
                yield Flaw(here, f"'{name}' is listed twice. To describe it again, give that entry an `id`.")
            seen.add(name)
        yield from entry_flaws(entry.variables, here, seen)
