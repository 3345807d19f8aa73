"""An allocation supplied apart from the extract: the participants' ids, and sealed columns of theirs."""

from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

import pandas as pd

from analyses.blinding import Access
from analyses.extract.cells import Cell, Grid, Unreadable
from analyses.extract.checks import duplicate_ids
from analyses.extract.files import Contents, Source, read
from analyses.extract.findings import Place, listed, quoted
from analyses.extract.framing import Framing, Wanted, wanted_columns
from analyses.extract.selection import reconciled
from analyses.plan.schema import Plan
from analyses.plan.variables import ALLOCATION, ID, PARTICIPANTS
from analyses.problems import Problem


@dataclass
class Allocation:
    """Everything said of it is sealed."""

    plan: Plan
    file: str
    wanted: dict[str, Wanted] = field(default_factory=dict)
    """The id, and the sealed columns that the file has."""
    grid: Grid | None = None
    problems: list[Problem] = field(default_factory=list)

    @classmethod
    def find(cls, plan: Plan, folder: Path) -> "Allocation | None":
        """None if the folder has none, or the plan reads the file as a table of its own."""
        if any(table.is_allocation(name) for name, table in plan.tables.items()):
            return None
        contents = Contents(folder)
        files = [str(file.name) for file in contents.readable if file.is_allocation]
        files += [name for name in contents.faults if Path(name).stem.casefold() == ALLOCATION]
        if len(files) > 1:
            problem = Place(files[0], Access.SEALED).problem(f"The allocation could be {listed(files)}. Keep one.")
            return cls(plan, files[0], problems=[problem])
        return cls._read(plan, folder, files[0]) if files else None

    @classmethod
    def read(cls, plan: Plan, path: Path) -> "Allocation":
        return cls._read(plan, path.parent, path.name)

    @classmethod
    def _read(cls, plan: Plan, folder: Path, file: str) -> "Allocation":
        found = cls(plan, file)
        wanted = {
            name: replace(column, place=replace(column.place, access=Access.SEALED))
            for name, column in wanted_columns(plan, PARTICIPANTS, file, Access.SEALED).items()
            if name == ID or column.variable.access is Access.SEALED
        }
        try:
            found.grid = grid = read(folder, Source(file), {column.place.header for column in wanted.values()})
            found.wanted = {
                name: each for name, each in wanted.items() if name == ID or each.place.header in grid.headers
            }
        except Unreadable as fault:
            found.problems.append(found.place.problem(fault.reason, fault.rows))
        except OSError as error:
            found.problems.append(found.place.problem(f"The file cannot be opened: {error.strerror}."))
        return found

    @property
    def place(self) -> Place:
        return Place(self.file, Access.SEALED)

    def supplies(self, participants: Grid) -> list[str]:
        """The columns that it has and that the participants' file lacks, or leaves wholly blank."""

        def is_lacking(header: str) -> bool:
            cells = participants.columns.get(header)
            return header not in participants.headers or (cells is not None and all(c.blank for c in cells.distinct))

        return [name for name, column in self.wanted.items() if name != ID and is_lacking(column.place.header)]

    def frame(self, cutoff: date | None, ids: pd.Series | None = None) -> pd.DataFrame | None:
        """By id, or None if its ids cannot be used. Given `ids`, other people's rows are passed over."""
        if (grid := self.grid) is None:
            return None
        if ids is not None and (own := grid.columns.get(self.wanted[ID].place.header)):
            spelt = reconciled(pd.Series([cell.shown for cell in own.distinct], dtype="str"), ids)
            kept = own.where(spelt.isin(ids))
            own = replace(own, distinct=[Cell(text) for text in spelt])
            grid = replace(grid, columns=grid.columns | {self.wanted[ID].place.header: own})
            columns = {header: cells.keeping(kept) for header, cells in grid.columns.items()}
            grid = replace(grid, rows=grid.rows[kept], columns=columns)
        framing = Framing(self.plan, PARTICIPANTS, self.wanted, grid, self.place, cutoff, selects=False)
        frame = framing.frame()
        repeats = duplicate_ids(frame[ID], self.wanted[ID].place) if ID in frame else []
        self.problems += framing.problems + repeats
        return frame.set_index(ID) if ID in frame and not repeats else None

    def joined(self, people: pd.DataFrame, supplied: list[str], cutoff: date | None) -> pd.DataFrame:
        """The participants with the columns that it supplies. The columns that both have must agree."""
        if ID not in people or (frame := self.frame(cutoff, people[ID])) is None:
            return people
        ids = people[ID]
        present, aligned = ids.isin(frame.index), frame.reindex(ids).set_axis(people.index)
        if supplied:
            self._refuse(ids[~present], self.place, "This participant is in the extract, but not in the allocation.")
        for name in (name for name in aligned.columns if name in people):
            ours, theirs = (each[name].astype("str").fillna("") for each in (aligned, people))
            cause = "For this participant, the allocation and the participants' file disagree."
            self._refuse(ids[present & (ours != theirs)], self.wanted[name].place, cause)
        return people.assign(**{name: aligned[name] for name in supplied if name in aligned})

    def _refuse(self, ids: pd.Series, place: Place, cause: str) -> None:
        if len(ids):
            problem = place.problem(cause, found=[Cell(each) for each in ids])
            self.problems.append(problem.model_copy(update={"ids": problem.values, "values": ()}))


def check_allocation(plan: Plan, path: Path) -> list[Problem]:
    """What can be known without an extract. Every problem is sealed."""
    allocation = Allocation.read(plan, path)
    frame = allocation.frame(None)
    if frame is not None and frame.columns.empty:
        columns = wanted_columns(plan, PARTICIPANTS, path.name, Access.SEALED).values()
        headers = [quoted(each.place.header) for each in columns if each.variable.access is Access.SEALED]
        cause = f"The file has none of the participants' sealed columns ({listed(headers) or 'the plan has none'})."
        allocation.problems.append(allocation.place.problem(cause))
    elif frame is not None and not len(frame):
        allocation.problems.append(allocation.place.problem("The file lists no one."))
    return allocation.problems
