"""Read, type and check the tables of an extract, as far as one view may see them."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import pandas as pd

from analyses.blinding import Access, strictest
from analyses.extract.allocation import Allocation
from analyses.extract.cells import Unreadable
from analyses.extract.checks import duplicate_ids, summary_rows, unknown_ids
from analyses.extract.files import ENDINGS, reason_for
from analyses.extract.findings import Place
from analyses.extract.framing import Framing, wanted_columns
from analyses.extract.locating import Search, layout_of
from analyses.extract.selection import reconciled
from analyses.plan.schema import Plan
from analyses.plan.spelling import canonical
from analyses.plan.variables import ID, PARTICIPANTS, Address
from analyses.problems import Problem

FILE_ENDINGS: tuple[str, ...] = ENDINGS


@dataclass(frozen=True)
class TableRead:
    name: str
    file: str
    rows: int
    access: Access


@dataclass
class Reading:
    frames: dict[str, pd.DataFrame] = field(default_factory=dict)
    """Indexed by row number in the file. Whole, and fit to analyse, only if no problem blocks."""
    problems: list[Problem] = field(default_factory=list)
    tables: list[TableRead] = field(default_factory=list)


def read_tables(plan: Plan, folder: Path, ceiling: Access, cutoff: date | None) -> Reading:
    """Anything more restricted than `ceiling` is left untouched. Bad input gives problems, never an exception."""
    reading = Reading()
    seen: dict[str, list[str]] = {}
    for name, table in plan.tables.items():
        if not ceiling.covers(access := plan.catalogue.tables[name]):
            continue
        search = Search(plan, name)
        try:
            contents = search.locate(folder)
            file = str(search.source)
            wanted = wanted_columns(plan, name, file, ceiling)
            headers = {*table.rows, *(column.place.header for column in wanted.values())}
            grid = contents.read(search.source, headers, layout_of(table))
            _require_same_headers(seen.setdefault(file, grid.headers), grid.headers)
        except Unreadable as fault:
            reading.problems.append(Place(str(search.source), access).problem(fault.reason, fault.rows))
        except OSError as error:
            reading.problems.append(Place(str(search.source), access).problem(reason_for(error)))
        else:
            apart = Allocation.find(plan, folder) if name == PARTICIPANTS and ceiling is Access.SEALED else None
            supplied = apart.supplies(grid) if apart else []
            own = {key: column for key, column in wanted.items() if key not in supplied}
            framing = Framing(plan, name, own, grid, Place(file, access), cutoff)
            reading.frames[name] = apart.joined(framing.frame(), supplied, cutoff) if apart else framing.frame()
            reading.problems += framing.problems + (apart.problems if apart else [])
            reading.tables.append(TableRead(name, file, len(reading.frames[name]), access))
    reading.problems = list(dict.fromkeys(reading.problems + _id_problems(plan, reading)))
    return reading


def _require_same_headers(earlier: list[str], later: list[str]) -> None:
    """Access goes by header, so a column must not be reached under a second name, from another row."""
    if list(map(canonical, earlier)) != list(map(canonical, later)):
        cause = "Two tables read this file with different headers."
        raise Unreadable(f"{cause} Give them the same `header_row`, `delimiter` and `encoding`.")


def _id_problems(plan: Plan, reading: Reading) -> list[Problem]:
    """Of the ids that remain unknown once each table's are spelt as the participants' are."""
    files = {table.name: table.file for table in reading.tables if plan.tables[table.name].id}
    ids = {name: reading.frames[name][ID] for name in files if ID in reading.frames[name]}
    if PARTICIPANTS not in ids:
        return []
    problems: list[Problem] = []
    known = set(ids[PARTICIPANTS].tolist())
    for name, values in ids.items():
        access = strictest(plan.catalogue.variables[Address(table, ID)].access for table in (name, PARTICIPANTS))
        place = Place(files[name], access, plan.tables[name].id)
        if name == PARTICIPANTS:
            problems += duplicate_ids(values, place) + summary_rows(values, place)
        else:
            values = reading.frames[name][ID] = reconciled(values, known)
            problems += unknown_ids(values, known, files[PARTICIPANTS], place)
    return problems
