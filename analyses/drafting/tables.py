"""From the files that an extract has to the tables of a draft, each named, and tied to the participants."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from analyses.blinding import Access
from analyses.drafting import redcap, redcap_tables
from analyses.drafting.outline import DraftTable, Names, Outline, some, words
from analyses.drafting.survey import (
    Found,
    Survey,
    is_unique,
    likeliest_people,
    own_id,
    refusal,
    shared_id,
    strangers,
    table_of,
)
from analyses.plan.spelling import canonical
from analyses.plan.variables import ALLOCATION, CUTOFF, ID, PARTICIPANTS

_PERSONAL = re.compile(
    r"(?:(?:first|last|family|given|full|patient|participant) ?)name|surname|forename|initials|e ?mail(?: address)?"
    r"|(?:tele)?phone(?: n\w+)?|address|post ?code|(?:nhs|hospital|medical record) (?:no|number)|mrn|ssn"
)


def outline_of(survey: Survey, arm: str | None, blinded: bool) -> Outline:
    dictionaries = {each.source: redcap.dictionary_in(each.grid) for each in survey.found}
    dictionary = {name: field for each in dictionaries.values() for name, field in each.items()}
    if not (found := [each for each in survey.found if each.grid.columns and not dictionaries[each.source]]):
        raise refusal("It has no table of data.")
    first = likeliest_people(found, arm)
    outline = Outline([], [f"Left out, {source}: {why}" for source, why in survey.faults.items()], blinded)
    id = next(iter(dictionary), "")
    outline.tables += _tables(first, id if id in first.grid.columns else own_id(first.grid), dictionary, arm, blinded)
    people, unlinked = outline.people, []
    for each in _others(found, first, outline):
        if id := shared_id(each.grid, people):
            outline.tables += _tables(each, id, dictionary, None, blinded)
        else:
            unlinked.append(str(each.source))
    if unlinked:
        outline.notes.append(f"Left out, since no column holds the participants' ids: {some(unlinked)}.")
    if not is_unique(people.ids):
        people.notes.append("This table must have one row for each participant, but an id is repeated. Check `id`.")
    _link(outline)
    _name_tables(outline)
    _shorten_paths(outline, survey)
    return outline


def _others(found: list[Found], first: Found, outline: Outline) -> Iterator[Found]:
    """A plan takes files that differ only in folder or ending for one, and gives them one access."""
    seen = {canonical(first.source.name): first.source}
    for each in found:
        if each is first:
            continue
        twin = seen.setdefault(canonical(each.source.name), each.source)
        if twin == each.source or (twin.sheet and each.source.sheet):
            yield each
        else:
            outline.notes.append(f"Left out, {each.source}: it has the name of {twin}. Rename it if it is not a copy.")


def _tables(found: Found, id: str, dictionary: redcap.Dictionary, arm: str | None, blinded: bool) -> list[DraftTable]:
    table = table_of(found, id)
    named = table.find(arm) if arm else None
    if redcap.is_export(found.grid, dictionary):
        redcap.describe(table, dictionary, named)
    personal = [each for each in table.columns if each is not named and _PERSONAL.fullmatch(words(each.header))]
    table.leave_out(personal, "since they may say who someone is")
    return redcap_tables.split(table, dictionary, named, blinded)


def _link(outline: Outline) -> None:
    people = outline.people
    for table in outline.tables:
        if table.source == people.source:
            table.access = Access.OPEN
        if table is not people and strangers(table.ids, people):
            table.linked = False
            table.notes.append(
                f"Some of its ids are not among the participants, so its rows are in no arm. If it is not a log of "
                f"people who were screened, mend the extract and give it `id: {table.id}`."
            )


def _name_tables(outline: Outline) -> None:
    """A table that took the name of a sheet in another workbook would share that sheet's access."""
    names = Names(PARTICIPANTS, ALLOCATION, CUTOFF, ID)
    sheets = Counter(canonical(source.sheet) for source in {table.source for table in outline.tables})
    outline.people.name = PARTICIPANTS
    for table in outline.tables[1:]:
        repeated = table.source.sheet and sheets[canonical(table.source.sheet)] > 1
        table.name = names.take(
            f"{PurePosixPath(table.source.file).stem} {table.name}" if repeated else table.name, "table"
        )


def _shorten_paths(outline: Outline, survey: Survey) -> None:
    """A zip's name and folders often change from one export to the next, and a plan need not give them."""
    paths = {each.source.file for each in survey.found} | {source.file for source in survey.faults}
    counts = Counter(canonical(PurePosixPath(path).name) for path in paths)
    for table in outline.tables:
        if counts[canonical(name := PurePosixPath(table.source.file).name)] == 1:
            table.source = replace(table.source, file=name)


def name_columns(table: DraftTable) -> None:
    names = Names(PARTICIPANTS, CUTOFF, ID)
    for column in table.columns:
        column.name = names.take(column.header, "column")
