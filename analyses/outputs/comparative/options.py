"""The options of a comparative output, and what its kind must supply."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from analyses.display.blocks import Cell
from analyses.estimation.contrasts import Contrast
from analyses.estimation.ladder import Effect
from analyses.estimation.methods import SCALES
from analyses.estimation.response import Response
from analyses.extract.sample import Group, Sample
from analyses.outputs.kind import Kind
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.models import UNADJUSTED, Measure
from analyses.plan.references import ComparisonName, Condition, Keep, LevelledColumn, ModelName, OutputName, TableName
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import PARTICIPANTS


@dataclass(frozen=True)
class Described:
    """One group's outcome."""

    brief: Cell
    """In one cell, for a subgroup's line or a forest plot."""
    lines: dict[str, Cell] = field(default_factory=dict)
    """By label, the same for every group. If there are none, `brief` stands on the outcome's own line."""


class Options(Kind):
    table: TableName | None = None
    """The table whose rows are analysed. By default, the participants."""
    where: Condition | None = None
    """Only the rows that meet this."""
    models: list[ModelName] = Field([UNADJUSTED], min_length=1)
    """Names from the plan's `models`, or `unadjusted`."""
    comparisons: list[ComparisonName] = []
    """The comparisons to make. By default, all of the design's."""
    confidence: float = Field(0.95, ge=0.5, lt=1)
    """The level of the intervals."""
    p_values: bool = True
    """With `false`, no test of a treatment effect is shown or recorded."""
    subgroups: Annotated[list[LevelledColumn], Keep.ANY] = []
    """Also estimate the effect in each level of these columns, from a model with the interaction."""
    interaction_tests: bool | None = None
    """Whether to test each subgroup's interaction. By default, as `p_values`."""
    factorial_interaction: bool = False
    """Estimate and test the interaction of the two factors."""
    pairwise: Literal["never", "if-interaction", "always"] = "never"
    """When to compare a factorial trial's groups in pairs. `if-interaction` does so in place of the main effects, if
    the interval for the interaction, under the last model and the first measure, excludes no effect."""
    pairwise_as: OutputName | None = None
    """Make the same choice as this output, which has `pairwise: if-interaction`."""
    diagnostics: bool = False
    """Show checks of each fitted model."""

    if TYPE_CHECKING:

        @property
        def measures(self) -> Sequence[Measure]:
            """A field of each kind, which knows the ones that it can give."""

    @abstractmethod
    def responses(self, sample: Sample) -> list[Response]: ...

    @abstractmethod
    def describe(self, response: Response, group: Group, key: Key, sheet: Sheet) -> Described:
        """Records the group's statistics under `key`."""

    @abstractmethod
    def footnotes(self, sample: Sample) -> list[str]:
        """For the table of a comparison."""

    def legend(self, sample: Sample) -> str:
        """What a brief cell holds."""
        return " ".join(self.footnotes(sample))

    def accompany(self, responses: list[Response], contrast: Contrast | None, sheet: Sheet) -> None:
        """Adds the kind's own tests and figures, after a contrast's table. With no contrast: after all of them."""

    def examine(self, effect: Effect, contrast: Contrast, title: str, key: Key, sheet: Sheet) -> None:
        """Adds what else there is to say of one fitted model."""
        if self.diagnostics and effect.fitted:
            from analyses.outputs.diagnostics import diagnose

            diagnose(effect.fitted, title, key, sheet)

    def pattern(self, response: Response, measure: Measure) -> str:
        """How one value of the measure is shown."""
        return SCALES[measure].pattern

    def estimated(self) -> list[str]:
        return list(self.measures)

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        if not plan.tables[self.table or PARTICIPANTS].id:
            yield Flaw(("table",), f"'{self.table}' has no `id`, so its rows are in no arm.")
        for option, asked in (
            ("factorial_interaction", self.factorial_interaction),
            ("pairwise", self.pairwise != "never"),
        ):
            if asked and len(plan.design.factors) < 2:
                yield Flaw((option,), "This needs a factorial design.")
        if self.pairwise_as and getattr(plan.output(self.pairwise_as), "pairwise", None) != "if-interaction":
            yield Flaw(("pairwise_as",), f"'{self.pairwise_as}' does not have `pairwise: if-interaction`.")
        if self.pairwise_as and self.pairwise != "never":
            yield Flaw(("pairwise_as",), "Give this or `pairwise`, and not both.")
