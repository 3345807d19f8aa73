"""Estimates a treatment effect by the first rung of a model's ladder that gives a valid fit."""

from dataclasses import dataclass, field

import numpy as np

from analyses.estimation.contrasts import Contrast
from analyses.estimation.design import Design, Term, level_term, number_term
from analyses.estimation.methods import FITTERS, SCALES
from analyses.extract.sample import Sample
from analyses.methods.estimates import Estimate, effect
from analyses.methods.fit import Fit, Floats, NotEstimable, Observations
from analyses.plan.models import UNADJUSTED, Measure, Rung


@dataclass(frozen=True)
class Response:
    """An outcome for each row of a sample, with NaN where it is missing."""

    name: str
    label: str
    values: Floats


@dataclass(frozen=True)
class Fitted:
    rung: Rung
    design: Design
    fit: Fit
    adjusted_for: list[str]
    left_out: dict[str, int]
    """How many, for each reason."""


@dataclass(frozen=True)
class Effect:
    measure: Measure
    estimate: Estimate | None = None
    fitted: Fitted | None = None
    failures: list[tuple[Rung, str]] = field(default_factory=list)


class Estimator:
    """One outcome's effects for one contrast. Measures that share a rung share its fit."""

    def __init__(self, sample: Sample, contrast: Contrast, response: Response) -> None:
        self.sample, self.contrast, self.response = sample, contrast, response
        self._fits: dict[tuple[str, str], Fitted | NotEstimable] = {}

    def effect(self, model: str, measure: Measure) -> Effect:
        failures: list[tuple[Rung, str]] = []
        for rung in self.sample.data.plan.model(model).ladder(measure):
            try:
                self._require_variation()
                fitted = self._fitted(model, rung)
                treated, control = fitted.design.counterfactuals(self.contrast.level, self.contrast.reference)
                return Effect(measure, effect(fitted.fit, treated, control, SCALES[measure].link), fitted, failures)
            except NotEstimable as failure:
                failures.append((rung, str(failure)))
        return Effect(measure, failures=failures)

    def _require_variation(self) -> None:
        """The commonest reasons, in plainer words than a failed fit would give."""
        for group in self.contrast.groups(self.sample):
            values = self.response.values[group.mask]
            if np.isnan(values).all():
                raise NotEstimable(f"no one in {group.label} has this outcome recorded")
            if np.nanmax(values) == 0:
                raise NotEstimable(f"there are no events in {group.label}")

    def _fitted(self, model: str, rung: Rung) -> Fitted:
        key = (model, rung.model_dump_json())
        if key not in self._fits:
            try:
                self._fits[key] = self._fit(model, rung)
            except NotEstimable as failure:
                self._fits[key] = failure
        if isinstance(found := self._fits[key], NotEstimable):
            raise found
        return found

    def _fit(self, name: str, rung: Rung) -> Fitted:
        sample, model = self.sample, self.sample.data.plan.model(name)
        fixed = {self.contrast.factor, *dict(self.contrast.within)}
        others = [factor for factor in sample.factors if factor not in fixed and name != UNADJUSTED]
        needed = [*(rung.covariates if model.missing_covariates == "exclude" else []), *filter(None, [model.cluster])]
        gaps = {
            "no arm": np.any([sample.arms(factor).codes < 0 for factor in [self.contrast.factor, *others]], axis=0),
            "the outcome missing": np.isnan(self.response.values),
            **{
                f"{sample.variable(column).label} missing": sample.column(column).isna().to_numpy() for column in needed
            },
        }
        kept, left_out = np.ones(len(sample), dtype=bool), {}
        for reason, gap in gaps.items():
            if count := int((kept & gap).sum()):
                left_out[reason] = count
            kept &= ~gap
        analysed = sample.keep(kept)
        if not all(group.size for group in self.contrast.groups(analysed)):
            raise NotEstimable("an arm has no one with complete data")
        factors = sample.data.plan.design.factors
        terms = [level_term(factors[factor].label or factor, analysed.arms(factor)) for factor in others]
        terms += [_term(analysed, column) for column in rung.covariates]
        design = Design(analysed.arms(self.contrast.factor), terms)
        cluster = np.unique(analysed.levels(model.cluster).codes, return_inverse=True)[1] if model.cluster else None
        fit = FITTERS[rung.method].fit(Observations(self.response.values[kept], design.matrix, cluster))
        return Fitted(rung, design, fit, [term.label for term in terms], left_out)


def _term(sample: Sample, column: str) -> Term:
    variable = sample.variable(column)
    if variable.type == "number":
        return number_term(variable.label, sample.numbers(column))
    return level_term(variable.label, sample.levels(column))
