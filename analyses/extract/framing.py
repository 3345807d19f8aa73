"""One table of the plan, from the cells of its file to a typed and checked frame."""

from dataclasses import dataclass, field, replace
from datetime import date
from difflib import get_close_matches

import numpy as np
import pandas as pd

from analyses.blinding import Access
from analyses.extract.cells import Cells, Grid, Mask
from analyses.extract.checks import late_dates, range_problems
from analyses.extract.findings import Place, examples, listed, quoted
from analyses.extract.numbers import marks_shown
from analyses.extract.selection import matching
from analyses.extract.values import typed
from analyses.plan.schema import Plan
from analyses.plan.tables import Column
from analyses.plan.variables import ID, PARTICIPANTS, Address, Variable
from analyses.problems import Problem


@dataclass(frozen=True)
class Wanted:
    """A column that the view holds."""

    spec: Column
    variable: Variable
    place: Place


def wanted_columns(plan: Plan, table: str, file: str, ceiling: Access) -> dict[str, Wanted]:
    specs = plan.tables[table].columns
    if header := plan.tables[table].id:
        specs = {ID: Column(type="text", source=header)} | specs
    variables = {name: plan.catalogue.variables[Address(table, name)] for name in specs}
    return {
        name: Wanted(spec, variables[name], Place(file, variables[name].access, spec.source or name))
        for name, spec in specs.items()
        if ceiling.covers(variables[name].access)
    }


@dataclass
class Framing:
    plan: Plan
    table: str
    wanted: dict[str, Wanted]
    grid: Grid
    place: Place
    cutoff: date | None
    problems: list[Problem] = field(default_factory=list)
    selects: bool = True
    """Whether the table's `rows` applies, as it does not to an allocation supplied apart."""

    def frame(self) -> pd.DataFrame:
        self.problems += [self.place.problem(fault.reason, fault.rows) for fault in self.grid.faults]
        columns = {name: cells for name, column in self.wanted.items() if (cells := self._cells(column.place))}
        kept = self._selected()
        if self.plan.tables[self.table].id and ID in columns:
            kept &= self._with_an_id(columns, kept)
        elif not self.plan.tables[self.table].id:
            kept &= self._not_empty(columns)
        index = pd.Index(self.grid.rows[kept])
        columns = {name: cells.keeping(kept) for name, cells in columns.items()}
        commas = self._commas_shown(columns)
        values = {name: self._typed(self.wanted[name], cells, index, commas) for name, cells in columns.items()}
        return pd.DataFrame(values, index=index)

    def _selected(self) -> Mask:
        """The table is as restricted as each column that selects its rows."""
        kept = np.ones(len(self.grid.rows), dtype=bool)
        for header in self.plan.tables[self.table].rows if self.selects else ():
            place = replace(self.place, header=header)
            if not (cells := self._cells(place)):
                return np.zeros_like(kept)
            found, absent = matching(self.plan, self.table, header, cells)
            kept &= found
            if absent and len(kept):
                cause = (
                    f"No row has {listed([quoted(each) for each in absent])}, which `rows` of {self.table} asks for."
                )
                self.problems.append(place.problem(cause, blocks=False))
        return kept

    def _not_empty(self, columns: dict[str, Cells]) -> Mask:
        """A lookup keeps its empty rows if it has a restricted column, whose blanks must not change their number."""
        names = self.plan.tables[self.table].columns
        accesses = {self.plan.catalogue.variables[Address(self.table, name)].access for name in names}
        if accesses != {self.place.access} or not columns:
            return np.ones(len(self.grid.rows), dtype=bool)
        filled = [cells.where(bool(cell.text) for cell in cells.distinct) for cells in columns.values()]
        return np.asarray(np.logical_or.reduce(filled))

    def _commas_shown(self, columns: dict[str, Cells]) -> set[Access]:
        """The access of each sign of decimal commas, so that no column is judged by a more restricted one."""
        shown = {self.place.access} if self.grid.delimiter == ";" else set()
        for name, cells in columns.items():
            if self.wanted[name].spec.type == "number" and "comma" in marks_shown(cells.distinct):
                shown.add(self.wanted[name].place.access)
        return shown

    def _cells(self, place: Place) -> Cells | None:
        if (count := self.grid.headers.count(place.header)) > 1:
            self.problems.append(place.problem(f"The file has {count} columns with this header. Rename all but one."))
        elif not count:
            self.problems.append(place.problem(f"The file has no such column.{self._nearest(place.header)}"))
        elif reason := self.grid.unreadable.get(place.header):
            self.problems.append(place.problem(reason))
        else:
            return self.grid.columns[place.header]
        return None

    def _nearest(self, header: str) -> str:
        """In a file saved without headers the first row is data, so it is quoted only once it is known not to be."""
        table = self.plan.tables[self.table]
        declared = {table.id, *(spec.source or name for name, spec in table.columns.items())}
        spare = {other.casefold(): other for other in self.grid.headers if other not in declared}
        proof = {column.place.header for column in self.wanted.values() if column.place.access is self.place.access}
        likeness = 0.7 if proof.intersection(self.grid.headers) else 1
        nearest = get_close_matches(header.casefold(), spare, n=1, cutoff=likeness)
        return f" Did you mean {quoted(spare[nearest[0]])}?" if nearest else ""

    def _with_an_id(self, columns: dict[str, Cells], selected: Mask) -> Mask:
        """Report the other rows, each to those who may see that it holds anything. To the rest it is an empty row."""
        blank = columns[ID].where(cell.blank for cell in columns[ID].distinct)
        if not blank.any():
            return ~blank
        place, untold = self.wanted[ID].place, blank & selected
        for access in (access for access in Access if access.covers(place.access)):
            filled = np.zeros_like(blank)
            for name, cells in columns.items():
                if access.covers(self.wanted[name].place.access):
                    filled |= cells.where(not cell.blank for cell in cells.distinct)
            if len(rows := self.grid.rows[untold & filled]):
                self.problems.append(replace(place, access=access).problem("The participant's id is blank.", rows))
            untold &= ~filled
        return ~blank

    def _typed(self, column: Wanted, cells: Cells, index: pd.Index, commas: set[Access]) -> pd.Series:
        place, rows, spec = column.place, index.to_numpy(), column.spec
        if spec.type == "number" and not spec.decimal_mark:
            spec = spec.model_copy(update={"decimal_mark": self.plan.tables[self.table].decimal_mark})
        result = typed(cells, spec, commas_nearby=any(map(place.access.covers, commas)), cutoff=self.cutoff)
        values = pd.Series(result.values, index=index)
        self.problems += [place.problem(text, blocks=False) for text in (cells.caution, result.caution) if text]
        self.problems += [place.problem(why, rows[bad], examples(cells, bad)) for why, bad in result.refused.items()]
        if self._allocates(column.variable) and result.missing.any():
            sealed = replace(place, access=Access.SEALED)
            self.problems.append(sealed.problem("The participant has no arm.", rows[result.missing]))
        self.problems += range_problems(values, column.spec, column.variable, place.file)
        # The latest day that a partial date could be is often after the cut-off.
        if self.cutoff and column.spec.type == "date" and column.spec.partial != "latest":
            self.problems += late_dates(values, self.cutoff, place)
        return values

    def _allocates(self, variable: Variable) -> bool:
        factors = self.plan.design.factors.values()
        return self.table == PARTICIPANTS and any(factor.allocated == variable.name for factor in factors)
