"""A comparative output that lists outcomes, each of which may have its own denominator."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

from analyses.estimation.response import Response
from analyses.extract.sample import Sample
from analyses.outputs.comparative.kind import Comparative
from analyses.plan.part import Part, shorthand
from analyses.plan.references import BooleanColumn, Condition, NumberColumn
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import PARTICIPANTS


class Outcome(Part):
    column: NumberColumn
    """The outcome."""
    where: Condition | None = None
    """Its own denominator: only the rows that meet this."""
    label: str = ""
    """What the report calls it. By default, the column's label."""


class Event(Outcome):
    column: BooleanColumn
    """The outcome."""


NumberOutcome = Annotated[Outcome, shorthand("column")]
BooleanOutcome = Annotated[Event, shorthand("column")]


class OfOutcomes(Comparative):
    if TYPE_CHECKING:

        @property
        def outcomes(self) -> Sequence[Outcome]:
            """A field of each kind, which knows their type."""

    @abstractmethod
    def response(self, sample: Sample, name: str) -> Response: ...

    def responses(self, sample: Sample) -> list[Response]:
        found = [self.response(sample.keep(sample.meets(each.where)), str(each.column)) for each in self.outcomes]
        return [replace(one, label=each.label or one.label) for one, each in zip(found, self.outcomes, strict=True)]

    def default_title(self, plan: Plan) -> str:
        variables = [plan.catalogue.find(self.table or PARTICIPANTS, each.column) for each in self.outcomes]
        return "; ".join(each.label or one.label for one, each in zip(variables, self.outcomes, strict=True) if one)

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        yield from super().flaws(plan)
        names = [each.column for each in self.outcomes]
        for index, name in enumerate(names):
            if name in names[:index]:
                yield Flaw(("outcomes", index), f"'{name}' is listed twice. Give its other denominator another output.")
