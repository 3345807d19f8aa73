"""`interim`: another output's effect against stopping guidelines, and its conditional power."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal

from pydantic import Field, PositiveInt

from analyses.display.blocks import Paragraph
from analyses.estimation.methods import SCALES
from analyses.extract.dataset import Dataset
from analyses.methods.sequential import Spending
from analyses.outputs.building import sheet_of
from analyses.outputs.interim import charts, wording
from analyses.outputs.interim.look import STANDARD_ERRORS, Look, Monitoring
from analyses.outputs.kind import Kind
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.models import Measure
from analyses.plan.part import Part
from analyses.plan.references import ComparisonName, ModelName, OutputName, uses
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.problems import suggestion
from analyses.results import Finding


class Monitored(Part):
    output: OutputName
    """The `id` of the output that estimates the effect."""
    measure: Measure
    """One of that output's measures."""
    model: ModelName | None = None
    """One of its models. By default, the first."""
    outcome: str = ""
    """One of its outcomes. By default, each."""
    comparison: ComparisonName | None = None
    """One of its comparisons. By default, each."""
    visit: str = ""
    """One of its visits, for repeated measures. By default, each."""

    def among(self, findings: list[Finding]) -> list[Finding]:
        """Never a subgroup's."""
        whole = [each for each in findings if each.measure == self.measure and not each.subgroup]
        return [
            each
            for each in whole
            if each.model == (self.model or whole[0].model)
            and self.outcome in ("", each.variable)
            and self.visit in ("", each.level)
            # A declared comparison of three or more arms gives a finding for each pair, named "A: High vs Placebo".
            and (not self.comparison or f"{each.comparison}: ".startswith(f"{self.comparison}: "))
        ]

    def flaws(self, source: Kind) -> Iterator[Flaw]:
        named = [use.name for use in uses(source)]
        offered: dict[str, Sequence[str]] = {
            "measure": source.estimated(),
            "model": getattr(source, "models", []),
            "outcome": [name for name in named if name.target == "column"],
            "comparison": [name for name in named if name.target == "comparison"] or [self.comparison or ""],
        }
        for option, names in offered.items():
            if (name := getattr(self, option)) and name not in names:
                yield Flaw(("of", option), f"'{source.id}' has no {option} '{name}'.{suggestion(name, names)}")


class Interim(Kind):
    has_population = False
    needs_reference = True

    of: Monitored
    """The effect that is monitored."""
    benefit: Literal["lower", "higher"]
    """Whether a lower or a higher value of the measure favours the arm over the reference."""
    planned: PositiveInt
    """How many participants or events the final analysis will have."""
    information: Literal["participants", "events"] | None = None
    """What `planned` and `earlier_looks` count. By default, events for `hr` and `tr`, otherwise participants."""
    earlier_looks: list[PositiveInt] = Field([], max_length=50)
    """How many participants or events each earlier look analysed."""
    spending: Literal[Spending, "none"] = "obrien-fleming"
    """The Lan-DeMets spending function. With `none`, there is no boundary."""
    three_standard_errors: bool = True
    """With `false`, the Haybittle-Peto guideline of three standard errors is left out."""
    alpha: float = Field(0.025, ge=1e-6, le=0.25)
    """The one-sided type I error of all the looks together."""
    target_effect: float | None = None
    """The effect that the trial was designed to detect, such as 0.75 for a ratio or -0.05 for a risk difference."""

    def default_title(self, plan: Plan) -> str:
        source = _source(plan, self.of)
        title = source.title or (source.default_title(plan) if source.estimated() else source.id)
        return f"Interim monitoring: {title}"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        source = _source(plan, self.of)
        if not source.estimated():
            yield Flaw(("of", "output"), f"'{source.id}' estimates no effect to monitor.")
            return
        yield from self.of.flaws(source)
        if self.population not in (None, source.population):
            yield Flaw(("population",), f"The population is that of '{source.id}'. Leave this out.")
        if any(earlier >= later for earlier, later in pairwise([*self.earlier_looks, self.planned])):
            yield Flaw(("earlier_looks",), "Each look must be larger than the one before, and smaller than `planned`.")
        if self.target_effect is not None:
            null, least = (1, 0.0) if SCALES[self.of.measure].ratio else (0, float("-inf"))
            if not (least < self.target_effect < null if self.benefit == "lower" else self.target_effect > null):
                side = f"above {null}" if self.benefit == "higher" else "between 0 and 1" if null else "below 0"
                yield Flaw(("target_effect",), f"With `benefit: {self.benefit}`, this must be {side}.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        findings = self.of.among(sheet_of(self.of.output, data).findings)
        if not findings:
            text = f"Nothing to monitor: in this report, '{self.of.output}' has no comparison that matches `of`."
            sheet.show(Paragraph(text=text, caution=True))
            return
        monitoring = Monitoring(
            measure=self.of.measure,
            unit=self.information or ("events" if self.of.measure in ("hr", "tr") else "participants"),
            planned=self.planned,
            earlier=tuple(self.earlier_looks),
            spending=None if self.spending == "none" else self.spending,
            alpha=self.alpha,
            direction=1 if self.benefit == "higher" else -1,
            target=self.target_effect,
            three_standard_errors=self.three_standard_errors,
        )
        if population := _source(data.plan, self.of).population:
            label = data.plan.populations[population].label or population
            sheet.show(Paragraph(text=f"The effect monitored is estimated in this population only: {label}."))
        for finding in findings:
            look = Look(monitoring, finding)
            _record(look, sheet)
            sheet.show(*wording.blocks(look), *charts.of(look))
        sheet.follows(wording.CONVENTION)


def _source(plan: Plan, monitored: Monitored) -> Kind:
    source = plan.output(monitored.output)
    assert isinstance(source, Kind)
    return source


def _record(look: Look, sheet: Sheet) -> None:
    finding = look.finding
    key = Key(variable=finding.variable, level=finding.level, comparison=finding.comparison)
    if look.monitoring.spending:
        sheet.record(key, boundary=look.boundary, alpha_spent=look.alpha_spent)
    if look.monitoring.three_standard_errors:
        sheet.record(key, guideline=STANDARD_ERRORS)
    sheet.record(
        key,
        information=look.information if look.count is not None else None,
        z=look.z,
        conditional_power=look.power(look.trend),
        conditional_power_null=look.power(0),
    )
    if look.monitoring.target is not None:
        sheet.record(key, conditional_power_target=look.power(look.target_drift))
