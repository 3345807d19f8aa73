"""One outcome under one contrast: estimates each effect, and records it as numbers and as a finding."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from analyses.display.blocks import Cell, Interval
from analyses.display.numbers import finite, with_limits
from analyses.estimation.account import account
from analyses.estimation.contrasts import Contrast
from analyses.estimation.ladder import Effect, Estimator
from analyses.estimation.methods import FITTERS, SCALES
from analyses.estimation.response import Response
from analyses.estimation.strata import Place, Split
from analyses.methods.estimates import Estimate, Inference
from analyses.outputs.comparative.options import Described, Options
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.models import Measure
from analyses.plan.schema import Plan
from analyses.results import NOT_ESTIMABLE, Finding

_MIXED = "Mixed models that are not linear use adaptive quadrature and the observed information."
_STANDARDISED = (
    "A standardised effect averages each participant's prediction under both arms, and over any random effect. "
    "Its variance is by the delta method."
)


class Estimated(NamedTuple):
    effect: Effect
    finding: Finding


def model_label(plan: Plan, name: str) -> str:
    return plan.model(name).label or name.replace("_", " ").capitalize()


def record_estimate(name: str, estimate: Inference | None, confidence: float, key: Key, sheet: Sheet) -> None:
    lower, upper = estimate.limits(confidence) if estimate else (None, None)
    sheet.record(key, **{name: estimate.value if estimate else None, f"{name}_lower": lower, f"{name}_upper": upper})


def shown(estimate: Inference | None, pattern: str, confidence: float) -> Cell:
    return with_limits(pattern, estimate.value, *estimate.limits(confidence)) if estimate else NOT_ESTIMABLE


@dataclass
class Analysis:
    options: Options
    contrast: Contrast
    response: Response
    sheet: Sheet
    split: Split | None = None

    def __post_init__(self) -> None:
        self.estimator = Estimator(self.contrast, self.response, self.split)
        self.plan = self.response.sample.data.plan

    @property
    def visits(self) -> range:
        return range(len(self.response.visits.labels) if self.response.visits else 1)

    def key(self, place: Place) -> Key:
        return Key(
            variable=self.response.name,
            level=self.response.visits.labels[place.visit] if self.response.visits else "",
            subgroup=f"{self.split.name}={self.split.levels.labels[place.level]}" if self.split else "",
            comparison=self.contrast.name,
        )

    def label(self, visit: int) -> str:
        return self.response.label + (f": {self.response.visits.labels[visit]}" if self.response.visits else "")

    def describe(self, place: Place) -> tuple[Described, Described]:
        key, rows = self.key(place).but(comparison=self.contrast.declared), self.estimator.strata.mask(place)
        reference, level = (
            self.options.describe(
                self.response, replace(group, mask=group.mask & rows), key.but(group=group.label), self.sheet
            )
            for group in self.contrast.groups(self.response.sample)
        )
        return reference, level

    def estimate(self, model: str, measure: Measure, place: Place, p: float | None = None, note: str = "") -> Estimated:
        """`p` and `note` are of the split's interaction."""
        effect = self.estimator.effect(model, measure, place)
        key = self.key(place).but(model=str(model))
        self._record(effect, key)
        finding = self._finding(effect, key, place).model_copy(update={"interaction_p": p, "interaction_note": note})
        self.sheet.findings.append(finding)
        return Estimated(effect, finding)

    def shown(self, estimate: Inference | None, measure: Measure) -> Cell:
        return shown(estimate, self.options.pattern(self.response, measure), self.options.confidence)

    def _record(self, effect: Effect, key: Key) -> None:
        measure, estimate, sheet = effect.measure, effect.estimate, self.sheet
        record_estimate(measure, estimate, self.options.confidence, key, sheet)
        if self.options.p_values:
            sheet.record(key, **{f"{measure}_p": estimate.p if estimate else None})
        if (frame := effect.frame) is None:
            sheet.record(key, **{f"{measure}_reason": effect.reason})
            return
        sheet.record(key, **{f"{measure}_method": frame.rung.method})
        sheet.record(key, **{f"{measure}_n": len(frame.y)})
        sheet.follows(FITTERS[frame.rung.method].convention)
        if fitted := effect.fitted:
            if fitted.fit.link is not SCALES[measure].link:
                sheet.follows(_STANDARDISED)
            if frame.random and frame.rung.method not in ("cox", "linear", "log-linear"):
                sheet.follows(_MIXED)
            # The visits of one outcome share a row here, so they are recorded from the first that has a fit.
            for column, sd in zip(frame.random, () if self.split else fitted.fit.sds, strict=False):
                if (key.but(level=column), f"{measure}_sd") not in sheet.rows:
                    sheet.record(key.but(level=column), **{f"{measure}_sd": sd})

    def _finding(self, effect: Effect, key: Key, place: Place) -> Finding:
        estimate, frame = effect.estimate, effect.frame
        reference, level = self.contrast.groups(self.response.sample)
        described = self.describe(place)
        rows = (frame.kept if frame else self.response.known) & self.estimator.strata.mask(place)
        rows &= reference.mask | level.mask
        interval = None
        if estimate:
            lower, upper = estimate.limits(self.options.confidence)
            interval = Interval(value=estimate.value, lower=finite(lower), upper=finite(upper))
        return Finding(
            variable=key.variable,
            comparison=key.comparison,
            measure=effect.measure,
            model=key.model,
            level=key.level,
            subgroup=key.subgroup,
            outcome=self.label(place.visit),
            heading=self.split.label if self.split else "",
            part=self.split.levels.labels[place.level] if self.split else "",
            model_label=model_label(self.plan, key.model),
            comparison_title=self.contrast.title,
            arms=(reference.label, level.label),
            described=(described[0].brief, described[1].brief),
            legend=self.options.legend(self.response.sample),
            colours=(reference.colour, level.colour),
            analysed=len(self.response.sample.keep(rows).people()),
            events=int(self.response.values[rows].sum()) if self.response.has_events else None,
            pattern=self.options.pattern(self.response, effect.measure),
            interval=interval,
            confidence=self.options.confidence,
            z=estimate.z if isinstance(estimate, Estimate) else None,
            p=finite(estimate.p) if estimate and self.options.p_values else None,
            account=account(effect, self.response.sample),
            fell_back=bool(estimate and effect.failures),
        )
