"""`tipping_point`: whether a binary outcome's missing values could change the conclusion."""

import numpy as np
from pydantic import Field

from analyses.display.blocks import Axis, Cell, Chart, Guide, Heading, Line, Paragraph, Series, Table
from analyses.display.numbers import ABSENT, numbers, out_of
from analyses.estimation.contrasts import Contrast, contrasts
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Group, Sample
from analyses.methods import tipping
from analyses.methods.estimates import Estimate
from analyses.methods.fit import Floats
from analyses.methods.tipping import Outcomes, Scenario
from analyses.outputs.kind import Kind
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.references import BooleanColumn, ComparisonName
from analyses.plan.schema import Plan
from analyses.plan.variables import PARTICIPANTS, Address
from analyses.results import NOT_ESTIMABLE

_CONCLUSIONS = {-1: "lies below 1", 0: "includes 1", 1: "lies above 1"}
_METHOD = (
    "In the base case, the missing outcomes of the arm that gains events have the same risk as its recorded ones. "
    "The other arm's are all non-events. Events are then added one at a time. The tipping point is the first count at "
    "which the conclusion differs from that of the recorded outcomes. Risk ratios are unadjusted (log-binomial)."
)


class TippingPoint(Kind):
    outcome: BooleanColumn
    """The outcome whose missing values are filled in."""
    comparisons: list[ComparisonName] = []
    """The comparisons to make. By default, all of the design's."""
    confidence: float = Field(0.95, ge=0.5, lt=1)
    """The level of the interval that decides the conclusion."""

    def default_title(self, plan: Plan) -> str:
        return f"Tipping point: {plan.catalogue.variables[Address(PARTICIPANTS, self.outcome)].label}"

    def build(self, data: Dataset, sheet: Sheet) -> None:
        sample = Sample.of(data, self.population)
        compared = contrasts(sample, self.comparisons)
        if not compared:
            sheet.show(Paragraph(text="A tipping point compares arms, and this report has none."))
        for contrast in compared:
            # An arm in two comparisons has two tipping points, which only the comparison's name tells apart.
            named = contrast.declared or len(data.plan.arms(contrast.factor)) > 2
            key = Key(variable=self.outcome, comparison=contrast.name if named else "")
            self._compare(contrast.select(sample), contrast, key, sheet)

    def _compare(self, sample: Sample, contrast: Contrast, key: Key, sheet: Sheet) -> None:
        groups, values = contrast.groups(sample), sample.numbers(self.outcome)
        arms = _outcomes(values[groups[0].mask]), _outcomes(values[groups[1].mask])
        for group, arm in zip(groups, arms, strict=True):
            base = arm.base_events if arm.recorded else None
            sheet.record(key.but(group=group.label), missing=arm.missing, base_events=base)
        if (recorded := tipping.risk_ratio(*arms)) is None:
            why = "an arm has no recorded outcomes, no events or nothing but events"
            for group in groups:
                sheet.record(key.but(group=group.label), tipping_events=None, tipping_events_reason=why)
            sheet.show(Paragraph(text=f"{contrast.title}: {NOT_ESTIMABLE}, because {why}.", caution=True))
            return
        concluded = tipping.conclusion(recorded, self.confidence)
        # Scenario A of an analysis plan leaves the first-named arm's missing outcomes as non-events.
        scenarios = [tipping.scenario(arms, place, concluded, self.confidence) for place in (0, 1)]
        lines, verdicts, charts = [], [], []
        for letter, group, arm, found in zip("AB", groups, arms, scenarios, strict=True):
            events = found.tipping_events
            sheet.record(key.but(group=group.label), tipping_events="none" if events is None else events)
            lines += self._lines(f"Scenario {letter}: events added to {group.label}", arm, found)
            verdicts.append(f"Scenario {letter}: {_verdict(group, arm, found)}")
            charts += [self._chart(letter, group, found)] if arm.missing else []
        opening = f"{contrast.title}. With recorded outcomes alone the risk ratio is {self._shown(recorded)}"
        sheet.show(
            Paragraph(text=f"{opening}: its interval {_CONCLUSIONS[concluded]}. {' '.join(verdicts)}"),
            Table(title=contrast.title, columns=self._headings(), lines=lines, footnotes=[_METHOD]),
            *charts,
        )

    @property
    def _ratio_label(self) -> str:
        return f"Risk ratio ({self.confidence * 100:g}% CI)"

    def _headings(self) -> list[Heading]:
        return [Heading(label=label) for label in ("Outcomes", "Events/participants (%)", self._ratio_label)]

    def _lines(self, title: str, arm: Outcomes, found: Scenario) -> list[Line]:
        rows: list[list[Cell]] = [["Recorded", out_of(arm.events, arm.recorded), ""]]
        for label, events in {"base case": arm.base_events, "tipping point": found.tipping_events}.items():
            cells: list[Cell] = ["none", ABSENT]
            if events is not None:
                cells = [out_of(events, arm.missing), self._shown(found.ratios[events])]
            rows.append([f"Missing: {label}", *cells])
        return [Line(cells=[title]), *(Line(cells=cells, indent=1) for cells in rows)]

    def _shown(self, ratio: Estimate | None) -> Cell:
        if ratio is None:
            return NOT_ESTIMABLE
        # A limit at the tipping point is next to 1, and two decimals would not show on which side.
        return numbers("{3} ({3} to {3})", ratio.value, *ratio.limits(self.confidence))

    def _chart(self, letter: str, group: Group, found: Scenario) -> Chart:
        ratios = {float(events): ratio for events, ratio in found.ratios.items() if ratio}
        limits = [ratio.limits(self.confidence) for ratio in ratios.values()]
        series = Series(
            mark="line" if len(ratios) > 12 else "points",
            name=self._ratio_label,
            x=list(ratios),
            y=[ratio.value for ratio in ratios.values()],
            lower=[lower for lower, _ in limits],
            upper=[upper for _, upper in limits],
            colour=group.colour,
        )
        guides = [Guide(axis="y", at=1)]
        if found.tipping_events is not None:
            guides.append(Guide(axis="x", at=found.tipping_events, label="Tipping point"))
        return Chart(
            title=f"Scenario {letter}: events added to {group.label}",
            x=Axis(title="Events among the missing outcomes"),
            y=Axis(title=self._ratio_label, scale="log"),
            series=[series],
            guides=guides,
            small=True,
        )


def _outcomes(values: Floats) -> Outcomes:
    missing = int(np.isnan(values).sum())
    return Outcomes(int(np.nansum(values)), len(values) - missing, missing)


def _verdict(group: Group, arm: Outcomes, found: Scenario) -> str:
    if found.tipping_events is None:
        if not arm.missing:
            return f"{group.label} has no missing outcomes, and the conclusion stands."
        return f"the conclusion stands even if every missing outcome in {group.label} is an event."
    when = "already in the base case, with" if found.tipping_events == arm.base_events else "at"
    return (
        f"the conclusion changes {when} events in {out_of(found.tipping_events, arm.missing)} of the missing outcomes "
        f"in {group.label}, against {numbers('{1%}', arm.events / arm.recorded)} of those recorded."
    )
