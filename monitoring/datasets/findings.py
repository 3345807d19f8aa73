"""What the checks found, and the part of it that one person may read."""

from collections.abc import Set
from typing import Literal, NamedTuple

from pydantic import BaseModel, ConfigDict

from analyses.blinding import Access
from analyses.problems import Change, Fault, Problem
from monitoring.datasets import queries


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


class Checked(NamedTuple):
    findings: Findings
    queries: str
    """Their lines of the query list."""

    def within(self, clearance: Set[Access]) -> "Checked":
        return Checked(self.findings.within(clearance), queries.within(self.queries, clearance))

    def adding(self, problems: list[Problem]) -> "Checked":
        findings = self.findings.model_copy(update={"problems": [*self.findings.problems, *problems]})
        return Checked(findings, self.queries + queries.lines(problems))


class Comparison(BaseModel):
    """How an extract differs from an earlier one, as far as one reader may know."""

    format: Literal[1] = 1
    changes: list[Change] = []
    queries: str = ""
    hindrance: str = ""
    """Why they were not compared."""


class Refused(Fault):
    """An extract that has errors. Nothing of it is kept, so its query list comes with them."""

    def __init__(self, checked: Checked) -> None:
        super().__init__(checked.findings.problems)
        self.queries = checked.queries
