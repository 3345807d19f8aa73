"""The steps of a flow diagram as a plan gives them, and the rules that they must keep."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from analyses.plan.part import Part
from analyses.plan.references import Condition, GroupingColumn, Keep, TableName
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw, Location
from analyses.plan.variables import PARTICIPANTS
from analyses.problems import suggestion


class Counted(Part):
    id: str = Field(pattern=r"^\w[\w.-]*$")
    """Its `variable` in `results.csv`."""
    label: str = ""
    """What the report calls it. By default, its id."""

    @property
    def name(self) -> str:
        words = self.id.replace("_", " ")
        return self.label or words[0].upper() + words[1:]


class SideCount(Counted):
    """Some of those at a step, who all go on as the others do."""

    where: Condition | None = None
    """Who is counted."""
    table: TableName | None = None
    """Count this table's rows, such as babies, for the participants at the step."""
    reasons: Annotated[GroupingColumn | None, Keep.ANY] = None
    """A column that breaks the count down."""
    open: bool = True
    """With `false`, the open report leaves it out."""


class Step(Counted):
    where: Condition | None = None
    """Who reaches it, of those at the step before. By default, all of them."""
    table: TableName | None = None
    """Count this table's rows, such as a screening log's. Such steps come first."""
    reasons: Annotated[GroupingColumn | None, Keep.ANY] = None
    """The column that says why someone did not reach it."""
    expected_reasons: list[str] | None = None
    """The reasons shown here even at zero. By default, the column's declared levels."""
    ongoing: Condition | None = None
    """Who may yet reach it, of those who have not. They are kept apart from those who left."""
    left_label: str = ""
    """What to call those who left: by default "Excluded" up to the split, and "Did not continue" after it."""
    ongoing_label: str = ""
    """What to call the ongoing: by default "Pending" up to the split, and "Still in follow-up" after it."""
    counts: Annotated[list[SideCount], Keep.ANY] = []
    """Side counts, which remove no one."""
    split: bool = False
    """Whether the arms part here. By default they part at the first step that counts participants."""
    open: bool = True
    """With `false`, the open report stops before this step."""

    @property
    def source(self) -> str:
        return self.table or PARTICIPANTS


def split_of(steps: list[Step]) -> int:
    """The position of the first step that is shown by arm, which is past the end if there is none."""
    marked = [index for index, step in enumerate(steps) if step.split]
    of_participants = [index for index, step in enumerate(steps) if step.source == PARTICIPANTS]
    return [*marked, *of_participants, len(steps)][0]


def step_flaws(steps: list[Step], plan: Plan) -> Iterator[Flaw]:
    seen: set[str] = set()
    for index, step in enumerate(steps):
        at: Location = ("steps", index)
        for key, message in (*_order_faults(step, steps[:index]), *_reason_faults(step, plan)):
            yield Flaw((*at, key), message)
        parts: dict[Location, Step | SideCount] = {at: step}
        parts |= {(*at, "counts", place): count for place, count in enumerate(step.counts)}
        for where, part in parts.items():
            if part.id in seen:
                yield Flaw((*where, "id"), f"Another step or side count has the id '{part.id}'.")
            seen.add(part.id)
            if part.table not in (None, step.source) and not (step.source == PARTICIPANTS and _linked(part, plan)):
                message = "A side count of another table needs a step that counts participants, and a table with `id`."
                yield Flaw((*where, "table"), message)


def _linked(part: Step | SideCount, plan: Plan) -> bool:
    return bool(plan.tables[part.table or PARTICIPANTS].id)


def _order_faults(step: Step, earlier: list[Step]) -> Iterator[tuple[str, str]]:
    if step.split and any(other.split for other in earlier):
        yield "split", "The arms have already parted at an earlier step."
    if step.split and step.source != PARTICIPANTS:
        yield "split", "The arms can only part at a step that counts participants."
    if not earlier and not step.open:
        yield "open", "With its first step closed, nothing is left: put `open: false` on the output instead."
    if step.source != PARTICIPANTS and any(other.source != step.source for other in earlier):
        yield "table", "Steps that count another table must come first, and all count the same one."
    for key in ("reasons", "ongoing"):
        if getattr(step, key) and not earlier:
            yield key, f"No one can leave before the first step, so it takes no `{key}`."
        elif getattr(step, key) and earlier[-1].source != step.source:
            log = earlier[-1].source
            yield key, f"Those who do not reach this step are rows of '{log}': give `{key}` on a step of that table."


def _reason_faults(step: Step, plan: Plan) -> Iterator[tuple[str, str]]:
    if step.expected_reasons is not None and not step.reasons:
        yield "expected_reasons", "`expected_reasons` lists levels of `reasons`, which this step does not have."
    variable = plan.catalogue.find(step.source, step.reasons) if step.reasons else None
    for level in step.expected_reasons or []:
        if variable and variable.levels and level not in variable.levels:
            yield (
                "expected_reasons",
                f"'{level}' is not a level of '{step.reasons}'.{suggestion(level, variable.levels)}",
            )
