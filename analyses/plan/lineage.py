"""Works out how restricted each column truly is, and in what order the derived ones can be computed."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import PureWindowsPath

from analyses.blinding import Access, strictest
from analyses.plan.functions import define
from analyses.plan.references import Use
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw, Location
from analyses.plan.spelling import canonical
from analyses.plan.sql import SqlError, analyse
from analyses.plan.tables import Typed
from analyses.plan.variables import BOOLEAN_LEVELS, ID, PARTICIPANTS, WORKBOOKS, Address, Expression, Variable


def file_of(plan: Plan, table: str) -> str:
    """The same for any two tables that name the same file or sheet.

    Where only the extract can show that two are the same, `extract.locating` refuses the less restricted.
    """
    spec = plan.tables[table]
    file = PureWindowsPath(spec.file)
    ending, stem = file.suffix.lower(), canonical(file.stem)
    if not spec.file or ending == ".zip":
        stem = canonical(table)
    if not (sheet := canonical(spec.sheet or (table if ending in WORKBOOKS else ""))):
        return stem
    if spec.file and ending not in (*WORKBOOKS, ".zip", ""):
        return stem
    return sheet if sheet in map(canonical, plan.tables) else f"{stem}/{sheet}"


def origin(plan: Plan, address: Address) -> tuple[str, str]:
    """The same for any two columns that could read the same values."""
    table = plan.tables[address.table]
    header = table.id if address.column == ID else table.columns[address.column].source or address.column
    return file_of(plan, address.table), canonical(header)


class Lineage:
    """Fills in a plan's catalogue."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.macros, self.flaws = define(plan.functions)
        self.specs: dict[Address, Typed] = {}
        self.expressions: dict[Address, Expression] = {}
        for name, table in plan.tables.items():
            identity = {ID: Typed(type="text", label="Participant")} if table.id else {}
            for column, spec in [*identity.items(), *table.columns.items(), *table.derive.items()]:
                self.specs[Address(name, column)] = spec
        self.schema = {name: [column for table, column in self.specs if table == name] for name in plan.tables}

    def add_columns(self) -> None:
        catalogue = self.plan.catalogue
        for name, table in self.plan.tables.items():
            twins = [
                other for key, other in self.plan.tables.items() if file_of(self.plan, key) == file_of(self.plan, name)
            ]
            declared = strictest(other.access for other in twins)
            catalogue.tables[name] = Access.SEALED if table.is_allocation(name) else declared
            for column, derived in table.derive.items():
                at = ("tables", name, "derive", column)
                if derived.over.lower() == name.lower():
                    self.flaws.append(Flaw((*at, "over"), "This must be another table. For its own, write a subquery."))
                elif expression := self._analyse(derived.query(name), name, (*at, "sql")):
                    self.expressions[Address(name, column)] = expression
        order = self._order()
        floors = self._floors()
        self._restrict_selections(floors)
        for address in order:
            spec, expression = self.specs[address], self.expressions.get(address)
            access = strictest([floors[address], self._inherited(expression)])
            levels = BOOLEAN_LEVELS if spec.type == "boolean" else spec.labels
            label = spec.label or address.column[:1].upper() + address.column[1:].replace("_", " ")
            catalogue.variables[address] = Variable(
                *address, label, spec.type, access, levels, spec.decimals, expression
            )
            if spec.access and not spec.access.covers(access):
                self.flaws.append(Flaw((*self._at(address), "access"), self._why(address, spec.access, access)))

    def add_condition(self, use: Use) -> None:
        address = Address(use.table, str(use.name))
        if address not in self.plan.catalogue.conditions and (expression := self._analyse(use.name, use.table, use.at)):
            access = self._inherited(expression)
            self.plan.catalogue.conditions[address] = Variable(*address, "", "boolean", access, expression=expression)

    def _analyse(self, sql: str, table: str, at: Location) -> Expression | None:
        try:
            return analyse(sql, table, self.schema, at, self.macros)
        except SqlError as error:
            curly = " Write its quotes straight, not curly." if set(sql) & set("\u2018\u2019\u201c\u201d") else ""
            self.flaws.append(Flaw(at, f"This SQL cannot be used. {error}{curly}"))
            return None

    def _order(self) -> list[Address]:
        while True:
            inputs = {address: sorted(self._inputs(address)) for address in self.specs}
            try:
                return list(TopologicalSorter(inputs).static_order())
            except CycleError as error:
                circle: list[Address] = error.args[1][::-1]
                path = " needs ".join(address.column for address in circle)
                self.flaws.append(Flaw(self.expressions.pop(circle[0]).at, f"A column is derived from itself: {path}."))

    def _inputs(self, address: Address) -> frozenset[Address]:
        return self.expressions[address].columns if address in self.expressions else frozenset()

    def _sources(self, address: Address) -> set[Address]:
        """Every column that it depends on, however indirectly."""
        found: set[Address] = set()
        waiting = [address]
        while waiting:
            new = self._inputs(waiting.pop()) - found
            found |= new
            waiting += new
        return found

    def _floors(self) -> dict[Address, Access]:
        """What the plan says of each column itself, or of another that reads the same values."""
        floors = {
            address: strictest([spec.access or Access.OPEN, self.plan.catalogue.tables[address.table]])
            for address, spec in self.specs.items()
        }
        for address in list(self._revealing(floors)):
            floors[address] = Access.SEALED
        twins = defaultdict(list)
        for address in filter(self._is_read, self.specs):
            twins[origin(self.plan, address)].append(address)
        for addresses in twins.values():
            floors |= dict.fromkeys(addresses, strictest(floors[address] for address in addresses))
        return floors

    def _restrict_selections(self, floors: dict[Address, Access]) -> None:
        """Which rows a table has tells of the columns that select them, so it is as restricted as they are."""
        read = {origin(self.plan, address): floors[address] for address in filter(self._is_read, self.specs)}
        tables = self.plan.catalogue.tables
        for name, table in self.plan.tables.items():
            for header in table.rows:
                access = read.get((file_of(self.plan, name), canonical(header)), Access.OPEN)
                if name == PARTICIPANTS and access is not Access.OPEN:
                    message = f"The number of participants is open, so the {access} '{header}' cannot select them."
                    self.flaws.append(Flaw(("tables", name, "rows", header), message))
                else:
                    tables[name] = strictest([tables[name], access])
        for address, access in floors.items():
            floors[address] = strictest([access, tables[address.table]])

    def _revealing(self, floors: dict[Address, Access]) -> Iterator[Address]:
        """A factor's columns and, where one is derived, the inputs that may hold the arm."""
        factors = self.plan.design.factors.values()
        allocated = [Address(PARTICIPANTS, factor.allocated) for factor in factors]
        received = [Address(PARTICIPANTS, factor.received) for factor in factors if factor.received]
        sealed = {address for address, access in floors.items() if access is Access.SEALED}
        for address in filter(self.specs.__contains__, allocated + received):
            sources = self._sources(address)
            if address in allocated or not sources & sealed:
                read = {source for source in sources if self._is_read(source) and source.column != ID}
                sealed |= {source for source in read if self.specs[source].access is None}
                if sources and not sources & sealed:
                    message = f"'{address.column}' gives the arm, so a column that it is derived from must be sealed."
                    self.flaws.append(Flaw(self._at(address), message))
            sealed.add(address)
        yield from sealed

    def _inherited(self, expression: Expression | None) -> Access:
        if expression is None:
            return Access.OPEN
        catalogue = self.plan.catalogue
        inputs = [catalogue.variables[address].access for address in expression.columns]
        return strictest([*inputs, *(catalogue.tables[table] for table in expression.tables)])

    def _is_read(self, address: Address) -> bool:
        return address.column not in self.plan.tables[address.table].derive

    def _at(self, address: Address) -> Location:
        return ("tables", address.table, "columns" if self._is_read(address) else "derive", address.column)

    def _why(self, address: Address, said: Access, access: Access) -> str:
        return (
            f"'{address.column}' cannot be {said}: it is {access}, because it gives the arm, or because its table, "
            f"one of its inputs or another column with the same source is {access}."
        )
