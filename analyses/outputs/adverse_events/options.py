"""The options of `adverse_events`, and their checks."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from analyses.blinding import Access, View
from analyses.outputs.conditions import in_words
from analyses.outputs.kind import Kind
from analyses.plan.models import UNADJUSTED
from analyses.plan.part import Part, shorthand
from analyses.plan.references import (
    AnyColumn,
    ComparisonName,
    Condition,
    GroupingColumn,
    Keep,
    MeasuredColumn,
    ModelName,
    NumberColumn,
    TableName,
    Use,
    uses,
)
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw, Location
from analyses.plan.variables import ID, PARTICIPANTS, Address
from analyses.problems import suggestion

Order = Literal["frequency", "alphabetical", "declared"]
Test = Literal["chi-squared", "fisher"]


class OverviewLine(Part):
    where: Condition
    """The events that it counts."""
    label: str = ""
    """What the report calls it. By default, `where` in the labels of its columns."""

    def name(self, plan: Plan, table: str) -> str:
        return self.label or in_words(plan, table, self.where)


class SpecialInterest(Part):
    column: GroupingColumn
    """The column that holds the terms."""
    terms: list[str] = Field(min_length=1)
    """Each has a line, even with no events. Letter case is ignored."""


class Denominator(Part):
    table: TableName
    """The table whose rows are counted in place of participants."""
    key: list[AnyColumn] = []
    """The columns, in both tables, that say which of a participant's rows an event belongs to."""
    where: Condition | None = None
    """Only the rows that meet this."""


class Options(Kind):
    table: TableName
    """The table with a row for each event, medicine or deviation."""
    where: Condition | None = None
    """Only the events that meet this. The denominator stays the whole population."""
    label: str = ""
    """The name of the first line, which counts them all, such as "Any serious event"."""
    overview: Annotated[list[Annotated[OverviewLine, shorthand("where")]], Keep.ANY] = []
    """Further lines, each for the events that meet a condition."""
    terms: list[GroupingColumn] = Field([], max_length=3)
    """Columns that classify the events, outermost first."""
    min_proportion: float = Field(0, ge=0, le=1)
    """Show only the terms that at least this proportion of some group had."""
    sort: list[Order] = Field(["frequency"], min_length=1)
    """The order of each level of `terms`. The last one given serves for the rest."""
    special_interest: SpecialInterest | None = None
    """Terms that are always shown."""
    worst: MeasuredColumn | None = None
    """A grade, lowest level first. Each participant counts once, at their highest: overall, and within each term."""
    by: Annotated[list[GroupingColumn], Keep.ANY] = []
    """Columns in each of whose levels a participant can count: overall, and within each term."""
    exposure: NumberColumn | None = None
    """Each participant's time at risk, such as years of follow-up. Adds rates."""
    denominator: Denominator | None = None
    """Count another table's rows, such as babies, in place of participants."""
    by_arm: bool = True
    """With `false` the arms are pooled, as for a population that is all of one arm."""
    measures: list[Literal["rd", "irr", "ird"]] = []
    """Compare the arms on each line: by risk difference, rate ratio or rate difference."""
    models: list[ModelName] = Field([UNADJUSTED], min_length=1)
    """The models for `irr` and `ird`. Risk differences are never adjusted."""
    tests: list[Test] = []
    """Test each line's proportions."""
    comparisons: list[ComparisonName] = []
    """The comparisons to make. By default, all of the design's."""
    confidence: float = Field(0.95, ge=0.5, lt=1)
    """The level of the intervals."""
    plot: bool = False
    """Plot the risk differences of the innermost terms shown, largest first. With no `terms`, of the other lines."""

    @property
    def counted(self) -> str:
        """The table that gives the denominators."""
        return self.denominator.table if self.denominator else PARTICIPANTS

    @property
    def rate_measures(self) -> list[Literal["irr", "ird"]]:
        return [measure for measure in dict.fromkeys(self.measures) if measure != "rd"]

    @property
    def has_rates(self) -> bool:
        return bool(self.exposure or self.rate_measures)

    def estimated(self) -> list[str]:
        return ["rd", *self.rate_measures]

    def implied_uses(self) -> Iterator[Use]:
        """The denominator's key is read in the events' table too."""
        return uses(self.denominator.key if self.denominator else [], table=self.table)

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        for at, table in ((("table",), self.table), (("denominator", "table"), self.counted)):
            if not plan.tables[table].id:
                yield Flaw(at, f"'{table}' has no `id`, so its rows belong to no participant.")
                return
        yield from self._repeats(plan)
        yield from self._level_flaws(plan)
        yield from self._model_flaws(plan)
        yield from self._denominator_flaws(plan)
        if not self.by_arm and (self.measures or self.tests or self.plot):
            yield Flaw(("by_arm",), "Pooled arms cannot be compared. Leave out `measures`, `tests` and `plot`.")
        if self.min_proportion and not self.terms:
            yield Flaw(("min_proportion",), "`min_proportion` needs `terms`.")
        if len(self.sort) > max(1, len(self.terms)):
            yield Flaw(("sort",), "Give at most one order for each of `terms`.")

    def _repeats(self, plan: Plan) -> Iterator[Flaw]:
        special = self.special_interest.terms if self.special_interest else []
        columns = {"terms": self.terms, "worst": [self.worst] if self.worst else [], "by": self.by}
        yield from _repeated(columns, "is already among `terms`, `worst` and `by`")
        yield from _repeated({"overview": [line.name(plan, self.table) for line in self.overview]}, "is listed twice")
        yield from _repeated({"special_interest": [term.casefold() for term in special]}, "is listed twice")

    def _level_flaws(self, plan: Plan) -> Iterator[Flaw]:
        grade = plan.catalogue.find(self.table, self.worst or "")
        if grade and grade.type == "category" and not grade.levels:
            yield Flaw(("worst",), f"'{self.worst}' needs `levels`, from the mildest to the worst.")
        if (special := self.special_interest) and (column := plan.catalogue.find(self.table, special.column)):
            for index, term in enumerate(special.terms):
                if column.levels and term.casefold() not in map(str.casefold, column.levels):
                    message = f"'{special.column}' has no level '{term}'.{suggestion(term, column.levels)}"
                    yield Flaw(("special_interest", "terms", index), message)

    def _model_flaws(self, plan: Plan) -> Iterator[Flaw]:
        """A model has a row for each participant, so it cannot take a column that describes one event."""
        if self.models != [UNADJUSTED] and not self.rate_measures:
            yield Flaw(("models",), "Models serve only for rates. Add `irr` or `ird` to `measures`.")
        needed: list[tuple[Location, str]] = [(("exposure",), self.exposure)] if self.exposure else []
        needed += [(("models",), use.name) for name in self.models for use in uses(plan.model(name))]
        for at, name in needed:
            if name != ID and plan.catalogue.find(self.table, name) != plan.catalogue.find(self.counted, name):
                yield Flaw(at, f"'{name}' must be a column of the participants, and of no other table used here.")

    def _denominator_flaws(self, plan: Plan) -> Iterator[Flaw]:
        if not self.denominator or self.counted in (self.table, PARTICIPANTS):
            return
        if not self.denominator.key:
            message = f"Give a `key`: the columns that say which row of '{self.counted}' each event belongs to."
            yield Flaw(("denominator",), message)
        is_open = any(entry.output.id == self.id for entry in plan.entries(View.OPEN))
        for index, name in enumerate(self.denominator.key):
            at = ("denominator", "key", index)
            own, other = (plan.catalogue.variables.get(Address(table, name)) for table in (self.table, self.counted))
            if not own or not other or own.type != other.type:
                yield Flaw(at, f"'{name}' must be a column of both '{self.table}' and '{self.counted}', of one type.")
            elif is_open and own.access is not Access.OPEN:
                yield Flaw(at, f"'{self.id}' is in the open report, but '{name}' of '{self.table}' is {own.access}.")


def _repeated(by_option: dict[str, list[str]], message: str) -> Iterator[Flaw]:
    seen = set()
    for option, names in by_option.items():
        for name in names:
            if name in seen:
                yield Flaw((option,), f"'{name}' {message}.")
            seen.add(name)
