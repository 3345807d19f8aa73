"""The plan's options for a table of repeated assessments: what was measured, when, and which value is the baseline."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analyses.outputs.kind import Kind
from analyses.plan.part import Part
from analyses.plan.references import Condition, DateColumn, GroupingColumn, NumberColumn, TableName, names
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import Variable
from analyses.problems import suggestion

ResultColumn = Annotated[str, names("column", "number", "text", "category", "boolean")]
NumberOrColumn = Annotated[float | NumberColumn, Field(union_mode="left_to_right")]
Pick = Literal["closest", "first", "last", "highest", "lowest", "mean"]


class Window(Part):
    label: str
    """The visit's name."""
    days: tuple[int, int]
    """Its first and last study day."""
    target: int | None = None
    """The day on which the visit is due. By default, the middle of the window."""

    @property
    def due(self) -> float:
        return sum(self.days) / 2 if self.target is None else self.target

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.days[0] <= self.due <= self.days[1]:
            raise ValueError("A window gives its first day, then its last, and its target lies between them.")
        return self


class Assessments(Kind):
    table: TableName
    """The table of assessments."""
    where: Condition | None = None
    """Only the rows that meet it, for baseline too."""
    value: list[ResultColumn] = Field(min_length=1)
    """The column of results, or several. A text column is read as numbers, where "<0.5" counts as 0.25."""
    parameter: GroupingColumn | None = None
    """In a table with a row for each test, the column that names the test."""
    date: DateColumn | None = None
    """When each assessment was made."""
    start: DateColumn | None = None
    """Study day 1, such as the first dose. Baseline is the last value on or before it, unless `baseline` is given."""
    baseline: str = ""
    """The visit whose value is the baseline. Failing that, the last value before it is used."""
    visit: GroupingColumn | None = None
    """The column that names the visit."""
    windows: list[Window] = []
    """Instead of `visit`, the study days that make up each visit, in order."""
    day: NumberColumn | None = None
    """The study day. By default it is counted from `start`, which is day 1, with no day 0."""
    pick: Pick = "closest"
    """Which of a participant's several values stands for a visit. `closest` is to a window's target, else the last."""
    ties: Literal["later", "earlier"] = "later"
    """Which of two values equally close to a window's target is used."""
    normal: tuple[NumberOrColumn, NumberOrColumn] | None = None
    """The lower and upper limits of the normal range: columns, or numbers."""
    lloq: NumberOrColumn | None = None
    """The lower limit of quantification: a column, or a number. A result below it counts as half of it."""

    @property
    def has_baseline(self) -> bool:
        """`start` may be there only to count study days, but then it gives a baseline all the same."""
        return bool(self.baseline or self.start)

    @property
    def has_visits(self) -> bool:
        return bool(self.visit or self.windows)

    def variable(self, plan: Plan, name: str) -> Variable:
        variable = plan.catalogue.find(self.table, name)
        assert variable
        return variable

    def graded(self, plan: Plan) -> list[Variable]:
        """The value columns that hold categories."""
        return [each for name in self.value if (each := self.variable(plan, name)).type in ("category", "boolean")]

    def subject(self, plan: Plan) -> str:
        """What was assessed, for a title."""
        if len(self.value) == 1 and not self.parameter:
            return self.variable(plan, self.value[0]).label
        return plan.tables[self.table].label or self.table.replace("_", " ").capitalize()

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        if not plan.tables[self.table].id:
            yield Flaw(("table",), f"'{self.table}' has no `id`, so its rows belong to no participant.")
        if len(set(self.value)) < len(self.value):
            yield Flaw(("value",), "A column is listed twice.")
        for option in ("normal", "lloq"):
            if getattr(self, option) is not None and (len(self.value) > 1 or self.graded(plan)):
                yield Flaw((option,), f"`{option}` needs a single `value` column that holds numbers.")
        if self.pick == "mean" and self.graded(plan):
            yield Flaw(("pick",), "Categories have no mean.")
        if self.start and not self.date:
            yield Flaw(("start",), "`start` needs `date`: when each assessment was made.")
        yield from self._window_flaws()
        yield from self._baseline_flaws(plan)

    def _window_flaws(self) -> Iterator[Flaw]:
        if self.windows and self.visit:
            yield Flaw(("windows",), "Give `visit` or `windows`, not both: each says which visit a row belongs to.")
        if self.windows and not (self.day or self.start):
            yield Flaw(("windows",), "Windows need study days: give `date` and `start`, or `day`.")
        if len({window.label for window in self.windows}) < len(self.windows):
            yield Flaw(("windows",), "Two windows have the same label.")
        for index, (earlier, later) in enumerate(pairwise(self.windows), start=1):
            if later.days[0] <= earlier.days[1]:
                yield Flaw(("windows", index), f"'{later.label}' must begin after '{earlier.label}' ends.")

    def _baseline_flaws(self, plan: Plan) -> Iterator[Flaw]:
        if not self.baseline:
            return
        visits = self.variable(plan, self.visit).levels if self.visit else [each.label for each in self.windows]
        if not visits:
            yield Flaw(("baseline",), "`baseline` names a visit, so it needs `windows`, or a `visit` with `levels`.")
        elif self.baseline not in visits:
            yield Flaw(("baseline",), f"There is no visit '{self.baseline}'.{suggestion(self.baseline, visits)}")


class FromBaseline(Assessments):
    """For the kinds that mean nothing without a baseline."""

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        yield from super().flaws(plan)
        if not self.has_baseline:
            yield Flaw((), "Say which value is the baseline: give `date` and `start`, or name a visit as `baseline`.")
