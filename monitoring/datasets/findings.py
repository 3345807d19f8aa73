"""What the checks found, and the part of it that one person may read."""

from collections.abc import Set
from typing import Literal

from pydantic import BaseModel, ConfigDict

from analyses.blinding import Access
from analyses.problems import Problem


class TableRead(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    name: str
    file: str
    rows: int
    access: Access


class Findings(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    format: Literal[1] = 1
    problems: list[Problem]
    tables: list[TableRead] = []

    def within(self, clearance: Set[Access]) -> "Findings":
        """Leaves no trace of the rest, not even a count."""
        return Findings(
            problems=[problem for problem in self.problems if problem.access in clearance],
            tables=[table for table in self.tables if table.access in clearance],
        )

    @property
    def is_closed(self) -> bool:
        """Whether any of it speaks of data that are not open."""
        return self != self.within({Access.OPEN})

    @property
    def is_sealed(self) -> bool:
        return self != self.within({Access.OPEN, Access.CLOSED})

    @property
    def predictors(self) -> list[Problem]:
        """The warnings that a column which is not sealed predicts the arm."""
        return [problem for problem in self.problems if problem.unblinds]

    @property
    def blocking(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.blocks]
