"""Seals the columns and tables of a draft that could give the arm away, by their names and by their values."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from analyses.blinding import Access
from analyses.drafting.arms import ARM_HEADER
from analyses.drafting.inference import category
from analyses.drafting.outline import DraftColumn, DraftTable, Outline, words
from analyses.drafting.survey import ids_of
from analyses.extract.giveaways import giveaways
from analyses.extract.reading import read_tables
from analyses.plan.schema import Plan
from analyses.plan.tables import Column
from analyses.plan.variables import ID

_SUPPLY = re.compile(
    r".*(?:(?<!over)dos(?:e|es|age|ing)\b|\b(?:kits?|kitn\w*|kitid|batch|lot|bottle|vial|avgdd|exlot|unblind\w*)\b"
    r"|\b(?:dose[a-z]+|exdos\w+|(?:pack|box|rand\w*) ?(?:id|no|num|number|code))\b).*"
)
_LABEL = re.compile(
    r"\b(?:allocat\w+|placebo|dose|kit|randomi[sz]ed to|(?:randomi[sz]\w+|treatment|study|trial) (?:arm|group)"
    r"|(?:planned|actual|assigned) (?:arm|treatment))\b"
)
_SEALED_TABLE = re.compile(
    r"ad(?:ex|ec|da|pc|pp)|ex|ec|da|pc|pp|.*\b(?:alloc\w*|randomi[sz]ation|kits?|dos(?:es?|ing)|dispens\w+|unblind\w*)\b.*"
)
_LEAST_PER_ARM = 3
_UNTESTED = "Because of that, no column was tested against the arm. Mend it, and draft again."
_BY_VALUES = "its values give the arm."


def seal_by_name(table: DraftTable, blinded: bool) -> None:
    """A date, such as that of the first dose, is alike in both arms."""
    if table.access is Access.CLOSED and _SEALED_TABLE.fullmatch(words(table.name)):
        table.access = Access.SEALED
        table.notes.append("Sealed: its name suggests that it tells the arm.")
    for column in table.columns:
        levels = " ".join([*column.spec.levels.values(), ""]).lower()
        if table.access is Access.SEALED:
            column.access = Access.SEALED
        elif column.spec.type == "date":
            continue
        elif ARM_HEADER.fullmatch(name := words(column.header)) or _SUPPLY.fullmatch(name):
            column.seal("its name suggests that it tells the arm.")
        elif _LABEL.search(f"{column.label} {column.question}".lower()) or "placebo" in levels:
            column.seal("its label or levels suggest that it tells the arm.")
        if blinded and column.access is Access.SEALED:
            _forget_values(column)


def _forget_values(column: DraftColumn) -> None:
    stated = column.stated
    column.spec = category(stated.levels) if stated and stated.levels else Column(type="text")
    column.notes = [note for note in column.notes if note.startswith("Sealed")]


def seal_by_values(outline: Outline, plan: Plan, folder: Path) -> None:
    """Reads the extract as the draft so far would, and seals whatever tells the arms apart almost perfectly."""
    reading = read_tables(plan, folder, Access.SEALED, None)
    if errors := [problem for problem in reading.problems if problem.blocks]:
        places = [
            f"{each.file}{f', {each.column}' if each.column else ''}: {each.cause or each.message}" for each in errors
        ]
        outline.notes += [f"Mend before running: {place}" for place in list(dict.fromkeys(places))[:10]]
        outline.notes.append(_UNTESTED)
        return
    assert outline.allocated
    tables = {table.name: table for table in outline.tables}
    people = reading.frames[outline.people.name]
    if outline.arm_table:
        held = reading.frames[outline.arm_table.name].set_index(ID)[outline.allocated.name]
        people[outline.arm_name] = held[~held.index.duplicated()].reindex(people[ID]).set_axis(people.index)
        if people[outline.arm_name].isna().any():
            outline.notes += [f"Mend before running: {outline.arm_table.source} lacks some participants.", _UNTESTED]
            return
    for warning in giveaways(plan, reading.frames, {name: name for name in tables}):
        table = tables[warning.file]
        if warning.column and (column := table.find(warning.column)):
            column.seal(_BY_VALUES)
        elif table.access is Access.CLOSED:
            _seal_table(table)
    arms = people[outline.arm_name].cat.codes.set_axis(people[ID])
    for table in outline.tables:
        if table.linked:
            _seal_exact_copies(table, arms, outline.people)


def _seal_table(table: DraftTable) -> None:
    table.access = Access.SEALED if table.access is Access.CLOSED else table.access
    table.notes.append("Sealed: who has rows in it gives the arm.")
    for column in table.columns:
        column.access = Access.SEALED


def _seal_exact_copies(table: DraftTable, arms: pd.Series, people: DraftTable) -> None:
    """For a trial that is too small, or too wide, for a test to tell."""
    own = arms.reindex(ids_of(table.ids, people)).to_numpy(dtype=float)
    sizes = pd.Series(own).value_counts()
    if len(sizes) == 1 < arms.nunique() and sizes.iloc[0] == (arms == sizes.index[0]).sum() >= _LEAST_PER_ARM:
        if table.access is not Access.SEALED:
            _seal_table(table)
    elif len(sizes) > 1 and sizes.min() >= _LEAST_PER_ARM:
        known = ~np.isnan(rows := own[table.ids.codes])
        for column in table.columns:
            if len(column.cells.distinct) <= len(sizes) + 1 and len(column.cells.codes) == len(rows):
                codes = column.cells.codes[known]
                pairs = np.unique(codes * (arms.max() + 1.0) + rows[known])
                if len(pairs) == len(np.unique(codes)) == len(sizes):
                    column.seal(_BY_VALUES)


def share_access(tables: list[DraftTable]) -> None:
    """Tables that read one file must agree on each of its columns."""
    sealed = {(each.source, one.header) for each in tables for one in each.columns if one.access is Access.SEALED}
    for table in tables:
        for column in table.columns:
            if (table.source, column.header) in sealed and column.access is not Access.SEALED:
                column.seal("it is sealed in another table.")
