"""A draft before it is written out: its tables and columns, and what to tell whoever reads it."""

import re
import unicodedata
from dataclasses import dataclass, field

from analyses.blinding import Access
from analyses.extract.cells import Cells
from analyses.extract.files import Source
from analyses.plan.spelling import canonical
from analyses.plan.tables import Column

_LONGEST_NAME = 60
_WORDS = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+")


@dataclass
class DraftColumn:
    header: str
    cells: Cells
    label: str = ""
    stated: Column | None = None
    """What a dictionary or a standard says that it is. The values may overrule it."""
    question: str = ""
    """The tick-all-that-apply question of which it is a box."""
    name: str = ""
    spec: Column = field(default_factory=lambda: Column(type="text"))
    access: Access = Access.CLOSED
    notes: list[str] = field(default_factory=list)
    described: bool = True
    """Whether a summary of it would mean anything."""

    def seal(self, why: str) -> None:
        if self.access is not Access.SEALED:
            self.access = Access.SEALED
            self.notes.append(f"Sealed: {why}")


@dataclass
class DraftTable:
    source: Source
    name: str
    id: str
    ids: Cells
    columns: list[DraftColumn]
    label: str = ""
    rows: dict[str, list[str]] = field(default_factory=dict)
    access: Access = Access.CLOSED
    """Open for the participants, and for any table that shares their file and so their access."""
    linked: bool = True
    """Whether each of its rows belongs to a participant."""
    semicolons: bool = False
    derive: dict[str, dict[str, object]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def find(self, *headers: str) -> DraftColumn | None:
        """The column under the first of these headers that the table has."""
        for spell in (str, canonical):
            known = {spell(column.header): column for column in self.columns}
            if found := [known[spell(header)] for header in headers if spell(header) in known]:
                return found[0]
        return None

    def usable(self, type: str, *headers: str) -> str:
        """The name of the first of these that is of the type and is not sealed, if there is one."""
        columns = filter(None, map(self.find, headers))
        return next((each.name for each in columns if each.spec.type == type and each.access is not Access.SEALED), "")

    def leave_out(self, columns: list[DraftColumn], why: str) -> None:
        if gone := dict.fromkeys(column.header for column in columns):
            self.columns = [column for column in self.columns if column.header not in gone]
            self.notes.append(f"Left out, {why}: {some(list(gone))}.")


@dataclass
class Outline:
    tables: list[DraftTable]
    """The participants first."""
    notes: list[str]
    blinded: bool
    allocated: DraftColumn | None = None
    received: DraftColumn | None = None
    arm_table: DraftTable | None = None
    """The table that holds the arm, if the participants' does not."""
    arm_name: str = ""
    """The arm's column, read or derived, in the participants' table."""
    candidates: list[str] = field(default_factory=list)
    """The headers that may be the arm's, where none has been named."""

    @property
    def people(self) -> DraftTable:
        return self.tables[0]


class Names:
    """Gives out names that need no quoting in YAML, and that differ even to SQL."""

    def __init__(self, *reserved: str) -> None:
        self._taken = set(reserved)
        self._numbers: dict[str, int] = {}

    def take(self, text: str, otherwise: str) -> str:
        letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
        stem = re.sub(r"[^a-z0-9_]+", "_", letters)[:_LONGEST_NAME].strip("_")
        name = stem = stem if stem[:1].isalpha() else f"{otherwise}_{stem}".strip("_")
        while name in self._taken:
            self._numbers[stem] = self._numbers.get(stem, 1) + 1
            name = f"{stem}_{self._numbers[stem]}"
        self._taken.add(name)
        return name


def words(header: str) -> str:
    """`KitNo`, `KIT_NO` and `Kit no.` are all 'kit no'."""
    return " ".join(_WORDS.findall(header)).lower()


def some(texts: list[str], most: int = 12) -> str:
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(text[:80] for text in texts[:most]) + rest
