"""`forest`: the estimates of other outputs, on one scale."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated, NamedTuple

from pydantic import Field

from analyses.display.blocks import Paragraph
from analyses.estimation.methods import SCALES
from analyses.extract.dataset import Dataset
from analyses.outputs.building import sheet_of
from analyses.outputs.comparative.findings import Benefit, Plotted, forest_block
from analyses.outputs.kind import Kind
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.models import Measure
from analyses.plan.part import Part, shorthand
from analyses.plan.references import ComparisonName, Keep, OutputName, uses
from analyses.plan.schema import Output, Plan
from analyses.plan.source import Flaw
from analyses.problems import suggestion
from analyses.results import Finding


class Gathered(Part):
    output: OutputName
    """An output that compares arms."""
    label: str = ""
    """Its heading. By default, the output's title, or what tells its estimates from the others."""
    outcomes: list[str] = []
    """The outcomes to show. By default, all of the output's."""
    models: list[str] = []
    """The models to show. By default, all of the output's."""
    levels: list[str] = []
    """The visits, or the overview lines of `adverse_events`, by their labels. By default, all of the output's."""
    comparisons: list[ComparisonName] = []
    """The comparisons to show, each in a plot of its own. By default, all of the output's."""
    subgroups: bool = False
    """Show the output's subgroups under each of its estimates."""

    def takes(self, finding: Finding) -> bool:
        compared = any(f"{finding.comparison}: ".startswith(f"{name}: ") for name in self.comparisons)
        return (
            (finding.variable in self.outcomes or not self.outcomes)
            and (finding.model in self.models or not self.models)
            and (_level(finding) in self.levels or not self.levels)
            and (compared or not self.comparisons)
            and (self.subgroups or not finding.subgroup)
        )

    def flaws(self, plan: Plan, measure: Measure) -> Iterator[Flaw]:
        source = plan.output(self.output)
        if not isinstance(source, Kind) or measure not in source.estimated():
            yield Flaw((), f"'{self.output}' does not estimate the measure '{measure}'.")
            return
        columns = [use for use in uses(source) if use.name.target == "column"]
        offered = {
            "outcomes": [use.name for use in columns if use.at[0] != "subgroups"],
            "models": getattr(source, "models", []),
            "comparisons": getattr(source, "comparisons", []) or list(plan.design.comparisons),
        }
        for option, known in offered.items():
            for name in getattr(self, option):
                if name not in known:
                    message = f"'{name}' is not among the {option} of '{self.output}'.{suggestion(name, known)}"
                    yield Flaw((option,), message)
        if self.subgroups and not getattr(source, "subgroups", []):
            yield Flaw(("subgroups",), f"'{self.output}' has no subgroups.")


def _level(finding: Finding) -> str:
    """The first line of a table of events has a label and no level."""
    return finding.level or finding.outcome


class _Taken(NamedTuple):
    entry: Gathered
    finding: Finding


class Forest(Kind):
    has_population = False

    of: Annotated[list[Annotated[Gathered, shorthand("output")]], Keep.SOME] = Field(min_length=1)
    """The outputs whose estimates are shown, in order."""
    measure: Measure
    """The one measure that is plotted."""
    benefit: Benefit | None = None
    """Which values of the measure favour the arm over its reference. By default, the sides are not labelled."""

    def default_title(self, plan: Plan) -> str:
        return f"{SCALES[self.measure].label}: forest plot"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        if self.population:
            yield Flaw(("population",), "Each estimate keeps the population of its own output. Leave this out.")
        for index, entry in enumerate(self.of):
            yield from (Flaw(("of", index, *at), message) for at, message in entry.flaws(plan, self.measure))

    def build(self, data: Dataset, sheet: Sheet) -> None:
        plots: dict[tuple[str, tuple[str, str]], list[_Taken]] = {}
        for entry in self.of:
            findings = sheet_of(entry.output, data).findings
            taken = [finding for finding in findings if finding.measure == self.measure and entry.takes(finding)]
            if not taken:
                text = f"Output {_number(data.plan, entry)} has no such comparison of arms in this report."
                sheet.show(Paragraph(text=text))
            elif absent := [f"“{level}”" for level in entry.levels if level not in map(_level, taken)]:
                text = f"Output {_number(data.plan, entry)} has no estimate for {', '.join(absent)}."
                sheet.show(Paragraph(text=text, caution=True))
            for finding in taken:
                plots.setdefault((finding.comparison_title, finding.arms), []).append(_Taken(entry, finding))
                _record(entry, finding, sheet)
        for (title, _), plot in plots.items():
            sheet.show(forest_block(title, self.measure, list(self._lines(plot, data.plan)), self.benefit))

    def _lines(self, plot: list[_Taken], plan: Plan) -> Iterator[Plotted]:
        """Each overall estimate, then its subgroups."""
        wholes = [each for each in plot if not each.finding.subgroup]
        for whole, label in zip(wholes, _labels(wholes, plan), strict=True):
            source = _source(whole.entry, plan)
            yield Plotted(label, whole.finding, source=source)
            for entry, part in plot:
                if entry is whole.entry and part.subgroup and _analysis(part) == _analysis(whole.finding):
                    heading = f"{label}: {part.heading}" if len(wholes) > 1 else part.heading
                    yield Plotted(part.part, part, heading, source=source)


def _analysis(finding: Finding) -> tuple[str, str, str]:
    return finding.variable, finding.level, finding.model


def _labels(wholes: list[_Taken], plan: Plan) -> list[str]:
    labels = [_label(whole, wholes, plan) for whole in wholes]
    times = Counter(labels)
    return [
        label if times[label] == 1 else f"{label} (output {_number(plan, whole.entry)})"
        for label, whole in zip(labels, wholes, strict=True)
    ]


def _label(whole: _Taken, wholes: list[_Taken], plan: Plan) -> str:
    """The name that the plan gives, and whatever else tells the estimate from those it could be taken for."""

    def traits(taken: _Taken) -> tuple[str, str, str]:
        return taken.finding.outcome, _population(plan.output(taken.entry.output), plan), taken.finding.model_label

    name = whole.entry.label or plan.output(whole.entry.output).title
    rivals = [traits(other) for other in wholes if other.entry is whole.entry or not name]
    telling = [own for own, *others in zip(traits(whole), *rivals, strict=True) if set(others) != {own}]
    return "; ".join(filter(None, [name, *telling])) or whole.finding.outcome


def _source(entry: Gathered, plan: Plan) -> str:
    return f"From output {_number(plan, entry)} ({_population(plan.output(entry.output), plan)})."


def _population(output: Output, plan: Plan) -> str:
    return (plan.populations[output.population].label or output.population) if output.population else "All participants"


def _number(plan: Plan, entry: Gathered) -> str:
    return next(each.number for each in plan.entries() if each.output.id == entry.output)


def _record(entry: Gathered, finding: Finding, sheet: Sheet) -> None:
    """Two outputs may analyse one variable alike, so the variable is prefixed with its output."""
    variable, measure, interval = f"{entry.output}:{finding.variable}", finding.measure, finding.interval
    key = Key(variable, finding.level, finding.subgroup, comparison=finding.comparison, model=finding.model)
    values: list[float | None] = [None] * 3
    if interval:
        lower = float("-inf") if interval.lower is None else interval.lower
        values = [interval.value, lower, float("inf") if interval.upper is None else interval.upper]
    sheet.record(key, **dict(zip((measure, f"{measure}_lower", f"{measure}_upper"), values, strict=True)))
    if finding.interaction_p is not None:
        column = key.but(subgroup=finding.subgroup.partition("=")[0])
        sheet.record(column, **{f"{measure}_interaction_p": finding.interaction_p})
