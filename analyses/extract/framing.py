"""One table of the plan, from the cells of its file to a typed and checked frame."""

from dataclasses import dataclass, field, replace
from datetime import date
from difflib import get_close_matches

import numpy as np
import pandas as pd

from analyses.blinding import Access
from analyses.extract.cells import Cells, Grid, Mask
from analyses.extract.checks import late_dates, range_problems
from analyses.extract.findings import Place, examples, quoted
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

    def frame(self) -> pd.DataFrame:
        self.problems += [self.place.problem(fault.reason, fault.rows) for fault in self.grid.faults]
        columns = {name: cells for name, column in self.wanted.items() if (cells := self._cells(column.place))}
        identified = self.plan.tables[self.table].id and ID in columns
        kept = self._with_an_id(columns) if identified else np.ones(len(self.grid.rows), dtype=bool)
        index = pd.Index(self.grid.rows[kept])
        values = {name: self._typed(self.wanted[name], cells.keeping(kept), index) for name, cells in columns.items()}
        return pd.DataFrame(values, index=index)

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

    def _with_an_id(self, columns: dict[str, Cells]) -> Mask:
        """Report the other rows, each to those who may see that it holds anything."""
        blank = columns[ID].where(cell.blank for cell in columns[ID].distinct)
        if not blank.any():
            return ~blank
        place, untold = self.wanted[ID].place, blank.copy()
        for access in (access for access in Access if access.covers(place.access)):
            filled = np.zeros_like(blank)
            for name, cells in columns.items():
                if access.covers(self.wanted[name].place.access):
                    filled |= cells.where(not cell.blank for cell in cells.distinct)
            if len(rows := self.grid.rows[untold & filled]):
                self.problems.append(replace(place, access=access).problem("The participant's id is blank.", rows))
            untold &= ~filled
            if access is place.access and untold.any():
                cause = f"The row has no id and nothing in any {access} column, so it is left out."
                self.problems.append(self.place.problem(cause, self.grid.rows[untold], blocks=False))
        return ~blank

    def _typed(self, column: Wanted, cells: Cells, index: pd.Index) -> pd.Series:
        place, rows, result = column.place, index.to_numpy(), typed(cells, column.spec)
        values = pd.Series(result.values, index=index)
        if cells.caution:
            self.problems.append(place.problem(cells.caution, blocks=False))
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
