"""A plan's columns once they are resolved: read or derived alike, each with its true access."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from analyses.blinding import Access
from analyses.plan.source import Location

PARTICIPANTS = "participants"
ALLOCATION = "allocation"
"""The name, without its ending, of a file that supplies the allocation apart."""
WORKBOOKS = (".xlsx", ".xlsm", ".xls")
ID = "id"
OVERALL = "Overall"
CUTOFF = "cutoff"
BOOLEAN_LEVELS = ("No", "Yes")

ColumnType = Literal["number", "boolean", "category", "date", "text"]


class Address(NamedTuple):
    table: str
    column: str


@dataclass(frozen=True)
class Expression:
    """SQL that gives one value for each row of `table`, and all that it reads."""

    table: str
    sql: str
    columns: frozenset[Address]
    tables: frozenset[str]
    needs_cutoff: bool
    at: Location
    macros: tuple[str, ...] = ()
    """The statements that define the functions it calls."""


@dataclass(frozen=True)
class Variable:
    table: str
    name: str
    label: str
    type: ColumnType
    access: Access
    levels: tuple[str, ...] = ()
    """The declared labels, reference first. Empty for a category whose levels are left to the data."""
    decimals: int | None = None
    expression: Expression | None = None


@dataclass
class Catalogue:
    variables: dict[Address, Variable] = field(default_factory=dict)
    """In an order in which they can be derived."""
    tables: dict[str, Access] = field(default_factory=dict)
    conditions: dict[Address, Variable] = field(default_factory=dict)
    """Every `where`, under its table and its SQL."""

    def find(self, table: str, name: str) -> Variable | None:
        """A table's own column, or else that of each row's participant."""
        own = self.variables.get(Address(table, name))
        if own or Address(table, ID) not in self.variables:
            return own
        return self.variables.get(Address(PARTICIPANTS, name))
