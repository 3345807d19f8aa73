"""Cuts a view from an extract. What the view may not hold is never read, so nothing derived can depend on it."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from analyses.blinding import Access, View
from analyses.extract.dataset import Dataset
from analyses.extract.derive import derive
from analyses.extract.reading import TableRead, read_tables
from analyses.plan.schema import Plan
from analyses.problems import Fault, Problem


@dataclass(frozen=True)
class Checked:
    problems: list[Problem]
    tables: list[TableRead]


def cut(plan: Plan, folder: Path, view: View, cutoff: date | None) -> Dataset:
    reading = read_tables(plan, folder, view.ceiling, cutoff)
    _refuse_if_blocked(reading.problems)
    derived = derive(plan, reading.frames, view.ceiling, cutoff)
    problems = reading.problems + derived.problems
    _refuse_if_blocked(problems)
    return Dataset(plan, view, cutoff, derived.frames, derived.conditions, [str(problem) for problem in problems])


def check(plan: Plan, folder: Path, cutoff: date | None) -> Checked:
    """Every problem in every view. Those of one access never depend on data that are more restricted."""
    reading = read_tables(plan, folder, Access.SEALED, cutoff)
    blocked = [problem.access for problem in reading.problems if problem.blocks]
    sound = [ceiling for ceiling in Access if not any(ceiling.covers(access) for access in blocked)]
    derived = derive(plan, reading.frames, sound[-1], cutoff).problems if sound else []
    return Checked(reading.problems + derived, reading.tables)


def _refuse_if_blocked(problems: list[Problem]) -> None:
    if any(problem.blocks for problem in problems):
        raise Fault(problems)
