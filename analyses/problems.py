"""Faults in a plan or an extract, worded for the person who has to mend them."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from analyses.blinding import Access


class Problem(BaseModel):
    """One finding. `access` is that of the data it speaks of: show it only to those who may see such data."""

    model_config = ConfigDict(frozen=True)

    file: str
    message: str
    place: str = ""
    access: Access = Access.OPEN
    blocks: bool = True
    unblinds: bool = False
    """Whether it warns that data which are not sealed tell the arms apart."""
    column: str = ""
    """Its header in the file."""
    count: int = 0
    """How many rows it speaks of."""
    # These are for the query list. They are left out of what is stored, which must not grow with the extract.
    rows: tuple[int, ...] = Field((), exclude=True, repr=False)
    ids: tuple[str, ...] = Field((), exclude=True, repr=False)
    """Each row's participant, where that is known."""
    values: tuple[str, ...] = Field((), exclude=True, repr=False)
    cause: str = Field("", exclude=True, repr=False)
    """The message, as it would be for one row and without its value."""

    @property
    def line(self) -> int | None:
        """In the plan."""
        return int(found[1]) if (found := re.fullmatch(r"line (\d+)", self.place)) else None

    def __str__(self) -> str:
        return f"{', '.join(filter(None, [self.file, self.place]))}: {self.message}"


ChangeKind = Literal[
    "participants added",
    "participants gone",
    "rows added",
    "rows gone",
    "values changed",
    "column missing",
    "table missing",
    "not compared",
]


class Change(Problem):
    """A difference between an extract and an earlier one."""

    kind: ChangeKind
    table: str
    blocks: bool = False


class Fault(Exception):
    """The plan or the extract cannot be used. Carries every problem found, not just the first."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(dict.fromkeys(problems))
        super().__init__("\n".join(map(str, self.problems)))


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence, with a leading space, that points a misspelt name to the nearest known one."""
    names = list(known)
    if nearest := get_close_matches(name, names, n=1, cutoff=0.5):
        return f" Did you mean '{nearest[0]}'?"
    return f" Choose from: {', '.join(names)}." if 0 < len(names) <= 25 else ""
