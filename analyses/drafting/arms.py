"""The arm's column, and the columns and tables that could give the arm away."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from analyses.blinding import Access
from analyses.drafting import adam
from analyses.drafting.inference import MOST_LEVELS, category, levels_of
from analyses.drafting.outline import DraftColumn, DraftTable, Names, Outline, words
from analyses.drafting.survey import ids_of, refusal
from analyses.extract.giveaways import giveaways
from analyses.extract.reading import read_tables
from analyses.plan.schema import Plan
from analyses.plan.tables import Column
from analyses.plan.variables import ID, OVERALL

_QUALIFIER = r"(?:study|trial|actual|planned|assigned|received|given|random\w*|rand|code|name|label|no|num|n|cd|\d+)"
_ARM_WORD = r"(?:arm|group|grp|treatment|treat|trt|tx|rx|drug|intervention|regimen)"
_ARM = re.compile(
    rf"(?:{_QUALIFIER} ?)*(?:{_ARM_WORD} ?)+(?:{_QUALIFIER} ?)*"
    r"|trt ?(?:\d+ )?[pa]n?|trtseq[pa]n?|tr \d+ [pa]g \d+(?: n)?|(?:act)?arm(?:cd|n)?|extrt|ectrt|rx ?\w+"
    r"|.*\b(?:alloc\w*|placebo|randomi[sz]ed to|rand\w* (?:result|code|assign\w*))\b.*"
)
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
_REFERENCE = re.compile(r"\b(?:placebo|pbo|control|sham|usual|standard|soc|none|no)\b|^c$")
_PLACEHOLDERS = ("First arm", "Second arm")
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
        elif _ARM.fullmatch(name := words(column.header)) or _SUPPLY.fullmatch(name):
            column.seal("its name suggests that it tells the arm.")
        elif _LABEL.search(f"{column.label} {column.question}".lower()) or "placebo" in levels:
            column.seal("its label or levels suggest that it tells the arm.")
        if blinded and column.access is Access.SEALED:
            _forget_values(column)


def _forget_values(column: DraftColumn) -> None:
    stated = column.stated
    column.spec = category(stated.levels) if stated and stated.levels else Column(type="text")
    column.notes = [note for note in column.notes if note.startswith("Sealed")]


def candidates(people: DraftTable, blinded: bool) -> list[str]:
    """The standard's own name for the allocation first."""
    found = [
        column.header
        for column in people.columns
        if (_ARM.fullmatch(words(column.header)) or "placebo" in str(column.spec.levels).lower())
        and column.spec.type != "date"
        and (blinded or len(column.cells.distinct) <= MOST_LEVELS)
    ]
    return sorted(found, key=lambda header: header.upper() != "TRT01P")


def name_arm(outline: Outline, column: DraftColumn) -> None:
    outline.allocated = column
    column.access, column.notes = Access.SEALED, ["The first level is the reference: check the order."]
    levels = _arm_levels(column, outline.blinded)
    if len(set(levels.values())) < 2:
        spare = [name for name in _PLACEHOLDERS if name not in levels.values()]
        levels |= {name: name for name in spare[: 2 - len(set(levels.values()))]}
        column.notes = ["Replace these levels with the arms as the file spells them, with the reference first."]
    elif not outline.blinded and (blanks := _blanks(column, outline.arm_table or outline.people)):
        levels |= dict.fromkeys(blanks, "No arm recorded")
        column.notes.append("Some rows have no arm. Export only those who were randomised, then remove that level.")
    column.spec = category(levels)
    if adam.is_adam(outline.people) and (given := outline.people.find(adam.RECEIVED.get(column.header.upper(), ""))):
        own = {} if outline.blinded else levels_of(given.cells)
        given.access, given.notes = Access.SEALED, []
        given.spec = category({code: label for code, label in (own | levels).items() if code} if own else {})
        outline.received = given if outline.blinded or own.keys() & levels.keys() else None


def bring_to_participants(outline: Outline) -> None:
    """A factor is a column of the participants, so an arm that is kept in another table is derived from that."""
    assert outline.allocated
    outline.arm_name = outline.allocated.name
    if table := outline.arm_table:
        outline.arm_name = Names(*(column.name for column in outline.people.columns)).take("allocated_arm", "")
        outline.people.derive[outline.arm_name] = {
            "over": table.name,
            "sql": f'max("{table.name}"."{outline.allocated.name}")',
            "type": "category",
            "levels": list(outline.allocated.spec.labels),
        }


def _arm_levels(column: DraftColumn, blinded: bool) -> dict[str, str]:
    if column.stated and column.stated.levels and (blinded or column.spec is column.stated):
        levels = column.stated.levels
    elif blinded:
        return {}
    elif len({cell.text.casefold() for cell in column.cells.distinct}) > MOST_LEVELS:
        raise refusal(f"'{column.header}' has over {MOST_LEVELS} different values, so it cannot be the arm.")
    else:
        levels = column.spec.levels or levels_of(column.cells)
    ordered = sorted(levels.items(), key=lambda level: not _REFERENCE.search(level[1].lower()))
    return {code: f"{label} (arm)" if label == OVERALL else label for code, label in ordered}


def _blanks(column: DraftColumn, people: DraftTable) -> list[str]:
    """How the participants who have no arm show it. An allocation supplied apart has rows of its own."""
    cells = column.cells
    if len(cells.codes) == len(people.ids.codes):
        cells = cells.keeping(people.ids.where(not cell.blank for cell in people.ids.distinct))
    return sorted({cell.text for cell in cells.distinct if cell.blank})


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
