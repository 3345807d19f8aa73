"""`binary`: how often an event happened in each arm, and the risk difference, risk ratio and odds ratio."""

from collections.abc import Iterator
from typing import Literal

import numpy as np
from pydantic import Field

from analyses.blinding import View
from analyses.display.blocks import Cell, Heading, Line, Table
from analyses.display.numbers import numbers, out_of
from analyses.estimation.contrasts import Contrast, contrasts
from analyses.estimation.ladder import Effect, Estimator, Response
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Group, Sample
from analyses.methods.contingency import chi_squared_p, fisher_p
from analyses.outputs.effect_table import EffectTable, headings, reason
from analyses.outputs.kind import Kind
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.models import UNADJUSTED
from analyses.plan.references import BooleanColumn, ComparisonName, ModelName
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import PARTICIPANTS, Address
from analyses.problems import suggestion

Assumed = Literal["event", "non-event"]


class Binary(Kind):
    outcomes: list[BooleanColumn] = Field(min_length=1)
    measures: list[Literal["rd", "rr", "or"]] = Field(["rd", "rr", "or"], min_length=1)
    models: list[ModelName] = Field([UNADJUSTED], min_length=1)
    comparisons: list[ComparisonName] = []
    """By default, all of the design's."""
    confidence: float = Field(0.95, ge=0.5, lt=1)
    p_values: bool = True
    missing: Assumed | dict[str, Assumed] | None = None
    """Count a missing outcome as an event or a non-event: for everyone, or arm by arm. By default it is left out."""

    def default_title(self, plan: Plan) -> str:
        return "; ".join(plan.catalogue.variables[Address(PARTICIPANTS, name)].label for name in self.outcomes)

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        arms = [arm for factor in plan.design.factors for arm in plan.arms(factor)]
        if isinstance(self.missing, dict) and any(entry.output is self for entry in plan.entries(View.OPEN)):
            yield Flaw(("missing",), "The open report has no arms, so it cannot treat missing outcomes arm by arm.")
        for arm in self.missing if isinstance(self.missing, dict) else ():
            if arms.count(arm) != 1:
                yield Flaw(("missing", arm), f"'{arm}' is not an arm of exactly one factor.{suggestion(arm, arms)}")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        sample = Sample.of(data, self.population)
        sheet.follows("Percentages are of those with data.")
        compared = contrasts(sample, self.comparisons)
        for contrast in compared:
            self._compare(contrast.select(sample), contrast, sheet)
        groups = [*sample.cells(), sample.overall()]
        lines = [
            Line(cells=[response.label, *(_count(response, group, Key(), sheet) for group in groups)])
            for response in self._responses(sample)
        ]
        columns = [Heading(label="Outcome"), *headings(groups)]
        title = "Events in each group and overall" if compared else ""
        sheet.show(Table(title=title, columns=columns, lines=lines, footnotes=self._footnotes(), folded=bool(compared)))

    def _responses(self, sample: Sample) -> list[Response]:
        assumed = np.full(len(sample), {"event": 1.0, "non-event": 0.0}.get(str(self.missing), np.nan))
        if isinstance(self.missing, dict):
            for factor in sample.factors:
                for arm, mask in sample.arms(factor).masks().items():
                    if arm in self.missing:
                        assumed[mask] = self.missing[arm] == "event"
        values = {str(name): sample.numbers(name) for name in self.outcomes}
        return [
            Response(name, sample.variable(name).label, np.where(np.isnan(y), assumed, y)) for name, y in values.items()
        ]

    def _compare(self, sample: Sample, contrast: Contrast, sheet: Sheet) -> None:
        groups = list(contrast.groups(sample))
        table = EffectTable(sample, groups, self.models, self.confidence, self.p_values)
        tests = []
        for response in self._responses(sample):
            key = Key(variable=response.name, comparison=contrast.name)
            estimator = Estimator(sample, contrast, response)
            effects = [[estimator.effect(model, measure) for model in self.models] for measure in self.measures]
            for row in effects:
                for model, effect in zip(self.models, row, strict=True):
                    self._record(effect, key.but(model=str(model)), sheet)
            cells = [_count(response, group, Key(comparison=contrast.declared), sheet) for group in groups]
            table.add(response.label, cells, effects)
            counts = [_events(response, group) for group in groups]
            p = {"chi2_p": chi_squared_p(counts), "fisher_p": fisher_p(counts)}
            if self.p_values:
                sheet.record(key, **p)
                tests.append(Line(cells=[response.label, *(numbers("{p}", value) for value in p.values())]))
        sheet.show(table.table(contrast.title, self._footnotes()))
        sheet.follows(
            "Confidence intervals are Wald intervals. Generalised linear models use the expected information."
        )
        if tests:
            columns = [Heading(label=label) for label in ("Outcome", "Chi-squared p", "Fisher's exact p")]
            sheet.show(Table(title=f"Tests of the counts: {contrast.title}", columns=columns, lines=tests, folded=True))
            sheet.follows("Chi-squared tests have no continuity correction, and use the two arms compared.")

    def _record(self, effect: Effect, key: Key, sheet: Sheet) -> None:
        measure, estimate = effect.measure, effect.estimate
        lower, upper = estimate.limits(self.confidence) if estimate else (None, None)
        values = {"": estimate.value if estimate else None, "_lower": lower, "_upper": upper}
        values |= {"_p": estimate.p if estimate else None} if self.p_values else {}
        sheet.record(key, **{measure + suffix: value for suffix, value in values.items()})
        if effect.fitted:
            sheet.record(key, **{f"{measure}_method": effect.fitted.rung.method})
            sheet.record(key, **{f"{measure}_n": len(effect.fitted.design.matrix)})
        else:
            sheet.record(key, **{f"{measure}_reason": reason(effect)})

    def _footnotes(self) -> list[str]:
        counted = {"event": "an event", "non-event": "a non-event"}
        if isinstance(self.missing, dict):
            rules = "; ".join(f"{counted[assumed]} in {arm}" for arm, assumed in self.missing.items())
            return [f"Events/participants (%). A missing outcome counts as {rules}."]
        if self.missing:
            return [f"Events/participants (%). A missing outcome counts as {counted[self.missing]}."]
        return ["Events/participants with the outcome recorded (%)."]


def _events(response: Response, group: Group) -> tuple[int, int]:
    values = response.values[group.mask]
    return int(np.nansum(values)), int((~np.isnan(values)).sum())


def _count(response: Response, group: Group, key: Key, sheet: Sheet) -> Cell:
    events, total = _events(response, group)
    sheet.record(
        key.but(variable=response.name, group=group.label),
        n=total,
        events=events,
        proportion=events / total if total else None,
        missing=group.size - total,
    )
    return out_of(events, total)
