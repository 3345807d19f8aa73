"""Which tables an extract has, which of them lists the participants, and which column says whose each row is."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

import numpy as np
import pandas as pd

from analyses.drafting.outline import DraftColumn, DraftTable, words
from analyses.extract import files
from analyses.extract.cells import Cells, Grid, Unreadable
from analyses.extract.files import Source
from analyses.extract.numbers import plain
from analyses.extract.selection import reconciled
from analyses.plan.spelling import canonical
from analyses.plan.variables import ALLOCATION, PARTICIPANTS
from analyses.problems import Fault, Problem

_WHO = "(?:study)?(?:subject|subj|participant|patient|pat|pt|record|person)"
_ID_HEADERS = [
    re.compile(pattern)
    for pattern in (
        "usubjid",
        "recordid",
        f"{_WHO}(?:id|no|nr|num|number|code|identifier)|id|pid|ptid",
        f"{_WHO}|(?:study|trial)(?:id|no|nr|num|number)|tno",
    )
]
_PEOPLE = re.compile(r"\b(?:adsl|dm|participants?|subjects|patients)\b")
_ALSO_PEOPLE = re.compile(r"\b(?:baseline|demograph\w*|enrol\w*|randomi[sz]\w*)\b")
_NO_HEADERS = "Its first row may be data. Give it a row of headers, with the participant's id under 'id'."


@dataclass(frozen=True)
class Found:
    source: Source
    grid: Grid


@dataclass
class Survey:
    found: list[Found]
    allocation: Found | None
    faults: dict[Source, str]
    """Why some tables cannot be used."""


def survey(folder: Path, blinded: bool, progress: Callable[[int, int], None] | None) -> Survey:
    try:
        sources = files.sources(folder)
    except (Unreadable, OSError) as fault:
        raise refusal(files.reason_for(fault)) from None
    sources = [source for source in sources if not (blinded and _is_allocation(source))]
    result = Survey([], None, {})
    contents = files.Contents(folder)
    for done, source in enumerate(sources):
        if progress:
            progress(done, len(sources))
        try:
            grid = _read(contents, source)
        except (Unreadable, OSError) as fault:
            result.faults[source] = files.reason_for(fault)
            continue
        if _may_be_data(grid, blinded):
            result.faults[source] = _NO_HEADERS
        elif _is_allocation(source):
            result.allocation = Found(source, grid)
        else:
            result.found.append(Found(source, grid))
    if progress:
        progress(len(sources), len(sources))
    if not result.found:
        problems = [Problem(file=str(source), message=why) for source, why in result.faults.items()]
        raise Fault(problems) if problems else refusal(f"It has no table. Supply one of: {', '.join(files.ENDINGS)}.")
    return result


def refusal(message: str) -> Fault:
    return Fault([Problem(file="The extract", message=message)])


def _read(contents: files.Contents, source: Source) -> Grid:
    """A workbook's only visible sheet need not be its first."""
    file = next((each for each in contents.readable if str(each.name) == source.file), None)
    if file and not source.sheet:
        source = replace(source, sheet="".join(each.name for each in contents.sheets(file) or [] if not each.hidden))
    return contents.read(source, None)


def _is_allocation(source: Source) -> bool:
    path = PurePosixPath(source.file)
    return ALLOCATION in (path.stem.casefold(), PurePosixPath(path.parts[0]).stem.casefold())


def _may_be_data(grid: Grid, blinded: bool) -> bool:
    """A blinded draft quotes a first row only on evidence that it holds headers."""
    if grid.labels or canonical(next(iter(grid.columns), "")) in ("variable / field name", "field_name"):
        return False
    numeric = [header for header in grid.columns if plain(header) is not None]
    if not blinded:
        return not _named_id(grid) and 0 < len(numeric) >= len(grid.columns) / 3
    if any(cell.text == header for header, cells in grid.columns.items() for cell in cells.distinct):
        return True
    filled = ([cell for cell in cells.distinct if not cell.blank] for cells in grid.columns.values())
    over_numbers = any(cells and all(plain(cell.text) is not None for cell in cells) for cells in filled)
    return not (_named_id(grid) or (over_numbers and not numeric))


def _named_id(grid: Grid) -> str:
    letters = {header: words(header).replace(" ", "") for header in grid.columns}
    found = [header for pattern in _ID_HEADERS for header in letters if pattern.fullmatch(letters[header])]
    # A study's own id is the same in every row.
    varied = [header for header in found if len(grid.columns[header].distinct) > 1]
    return next(iter(varied or found), "")


def own_id(grid: Grid) -> str:
    """By its header; or else the first column that tells the rows apart, or the first of all."""
    distinct = (header for header in list(grid.columns)[:3] if is_unique(grid.columns[header]))
    first = next(iter(grid.columns), "")
    if "redcap_event_name" in grid.columns or "redcap_repeat_instrument" in grid.columns:
        return first
    return _named_id(grid) or next(distinct, first)


def is_unique(ids: Cells) -> bool:
    counts = np.bincount(ids.codes, minlength=len(ids.distinct))
    return all(count == 1 for cell, count in zip(ids.distinct, counts, strict=True) if not cell.blank)


def likeliest_people(found: list[Found], arm: str | None) -> Found:
    def merit(each: Found) -> tuple[int, ...]:
        grid, name = each.grid, words(each.source.name)
        named = bool(_named_id(grid))
        unique = bool(grid.columns) and is_unique(grid.columns[own_id(grid)])
        return (
            name == PARTICIPANTS,
            unique and bool(_PEOPLE.search(name)),
            any(header.startswith("redcap_") for header in grid.headers),
            named and unique,
            bool(arm) and canonical(arm or "") in map(canonical, grid.headers),
            named,
            bool(_ALSO_PEOPLE.search(name)),
            unique,
            len(grid.rows),
            len(grid.headers),
        )

    return max(found, key=merit)


def shared_id(grid: Grid, people: DraftTable) -> str:
    """The header of another table's column of participants, if it has one."""
    if same := [header for header in grid.columns if canonical(header) == canonical(people.id)]:
        return same[0]
    named = _named_id(grid)
    known = {cell.shown for cell in people.ids.distinct}
    return named if named and all(cell.blank or cell.shown in known for cell in grid.columns[named].distinct) else ""


def ids_of(cells: Cells, people: DraftTable) -> pd.Series:
    """Each distinct id, spelt as the participants' table spells it."""
    own = pd.Series([None if cell.blank else cell.shown for cell in cells.distinct], dtype="str")
    return reconciled(own, (cell.shown for cell in people.ids.distinct))


def strangers(cells: Cells, people: DraftTable) -> bool:
    return not ids_of(cells, people).dropna().isin([cell.shown for cell in people.ids.distinct]).all()


def table_of(found: Found, id: str) -> DraftTable:
    grid = found.grid
    columns = [DraftColumn(header, cells, grid.labels.get(header, "")) for header, cells in grid.columns.items()]
    table = DraftTable(
        found.source,
        found.source.name,
        id,
        grid.columns[id],
        [column for column in columns if column.header != id],
        semicolons=grid.delimiter == ";",
    )
    counts = Counter(grid.headers)
    table.leave_out([each for each in table.columns if counts[each.header] > 1], "since the header is there twice")
    table.notes += [f"Left out, {header}: {why}" for header, why in grid.unreadable.items()]
    return table
