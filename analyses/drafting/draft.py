"""From an extract to the text of a plan."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from analyses import limits
from analyses.drafting import adam, arms, sealing
from analyses.drafting.inference import infer_types
from analyses.drafting.outline import DraftColumn, Outline
from analyses.drafting.survey import Found, is_unique, refusal, survey, table_of
from analyses.drafting.tables import name_columns, outline_of
from analyses.drafting.writing import write
from analyses.extract.cells import Cells
from analyses.outputs.registry import KINDS
from analyses.plan.load import load
from analyses.plan.source import MOST_VALUES
from analyses.plan.spelling import canonical, trimmed
from analyses.problems import suggestion

_ROOM = 0.9
"""The share of a plan's limits that a draft may take, so that it can be added to."""
_VALUES_PER_COLUMN = 8


def draft_plan(
    folder: Path,
    arm: str | None = None,
    *,
    blinded: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> str:
    """A commented plan that opens no column. Raises `Fault` if there is no table to start from, or no such `arm`.

    A `blinded` draft takes only types from the values. It does not open the allocation, lists no level that a
    dictionary does not, and compares nothing with the arm. `progress` is told how many tables are read, of how many.
    """
    arm = trimmed(arm or "") or None
    found = survey(folder, blinded, progress)
    outline = outline_of(found, arm, blinded)
    if found.allocation:
        _add_allocation(outline, found.allocation)
    column = _arm_column(outline, arm) if arm else None
    _describe(outline)
    if column:
        arms.name_arm(outline, column)
        arms.bring_to_participants(outline)
    sealing.share_access(outline.tables)
    if column and not blinded:
        sealing.seal_by_values(outline, load(_within_limits(outline), "The draft", KINDS), folder)
        sealing.share_access(outline.tables)
    if not column:
        outline.candidates = arms.candidates(outline.people, blinded)
    return _within_limits(outline)


def _add_allocation(outline: Outline, allocation: Found) -> None:
    people = outline.people
    if not (ids := [header for header in allocation.grid.columns if canonical(header) == canonical(people.id)]):
        outline.notes.append(f"Left out, {allocation.source}: it needs a column '{people.id}'.")
        return
    for column in table_of(allocation, ids[0]).columns:
        own = people.find(column.header)
        if own is None:
            people.columns.append(own := column)
        elif all(cell.blank for cell in own.cells.distinct):
            own.cells = column.cells
        else:
            continue
        own.seal(f"it comes from {allocation.source}.")


def _arm_column(outline: Outline, arm: str) -> DraftColumn:
    people = outline.people
    if column := people.find(arm):
        return column
    for table in outline.tables[1:]:
        if table.linked and is_unique(table.ids) and (column := table.find(arm)):
            outline.arm_table = table
            return column
    if canonical(arm) == canonical(people.id):
        raise refusal(f"'{arm}' is the participants' id, so it cannot be the arm.")
    if not outline.blinded:
        advice = suggestion(arm, [each.header for each in people.columns])
        raise refusal(
            f"The participants' table, {people.source}, has no column '{arm}'.{advice} If the arm is in a list "
            "that has other people too, name that file allocation."
        )
    outline.notes.append(f"The extract has no column '{arm}', so the allocation must supply it.")
    people.columns.append(column := DraftColumn(arm, Cells([], np.zeros(0, dtype=np.intp))))
    return column


def _describe(outline: Outline) -> None:
    for table in outline.tables:
        if adam.is_adam(table):
            adam.describe(table, outline.people)
        name_columns(table)
        infer_types(table, outline.blinded)
        if adam.is_adam(table):
            adam.order_levels(table)
        sealing.seal_by_name(table, outline.blinded)


def _within_limits(outline: Outline) -> str:
    """Labels and levels go first, and only then the last columns of the widest table."""
    columns = [column for table in outline.tables for column in table.columns]
    values = sum(_VALUES_PER_COLUMN + len(column.spec.levels) for column in columns)
    if values <= _ROOM * MOST_VALUES and _fits(text := write(outline)):
        return text
    while not (_fits(text := write(outline, brief=True)) and _fits_in_values(text)):
        widest = max(outline.tables, key=lambda table: len(table.columns))
        last = widest.columns[len(widest.columns) * 3 // 4 :]
        if not (spare := [each for each in last if each is not outline.allocated and each is not outline.received]):
            raise refusal("It has too many tables for one plan. Draft from a folder that has fewer.")
        widest.leave_out(spare, "to fit the limit on a plan's size")
    return text


def _fits(text: str) -> bool:
    return len(text.encode()) <= _ROOM * limits.PLAN_BYTES


def _fits_in_values(text: str) -> bool:
    """An overestimate: every value follows a colon, a comma, a bracket or a dash, and a mapping counts twice."""
    return sum(map(text.count, (":", ",", "[", "{", "- "))) <= _ROOM * MOST_VALUES
