"""The effect of a continuous predictor, by the first rung of a model's ladder that gives a valid fit."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from analyses.estimation.design import Design, level_term
from analyses.estimation.fitting import Fitted, require_no_overdispersion
from analyses.estimation.frame import Frame
from analyses.estimation.ladder import Effect
from analyses.estimation.methods import FITTERS, SCALES
from analyses.estimation.response import Response
from analyses.extract.sample import Levels
from analyses.methods.estimates import Estimate, effect, standardised_mean
from analyses.methods.fit import Floats, NotEstimable
from analyses.plan.models import UNADJUSTED, Measure, Rung


@dataclass(frozen=True)
class Slope:
    """The predictor is the design's last column, so that it is the one dropped if a covariate can stand for it."""

    response: Response
    predictor: str
    model: str

    @property
    def measure(self) -> Measure:
        return "or" if self.response.family == "binary" else "irr" if self.response.family == "count" else "md"

    def effect(self, per: float) -> Effect:
        failures: list[tuple[Rung, str]] = []
        for rung in self.response.sample.data.plan.model(self.model).ladder(self.measure):
            try:
                fitted = self._fit(rung)
                estimate = self._estimate(fitted, per)
            except NotEstimable as failure:
                failures.append((rung, str(failure)))
            else:
                used = [term.label for term in fitted.design.terms[:-1] if term.label not in fitted.design.redundant]
                return Effect(self.measure, estimate, fitted.frame, fitted, used, failures)
        return Effect(self.measure, failures=failures)

    def curve(self, fitted: Fitted, values: Floats, confidence: float) -> Floats:
        """The mean, or the odds of the mean risk, if everyone analysed had each value; then its two limits.

        They are NaN where the risk is 0 or 1 to within rounding.
        """
        x, scale = fitted.frame.sample.numbers(self.predictor), SCALES[self.measure].link
        curve = np.full((3, len(values)), np.nan)
        for index, value in enumerate(values):
            with suppress(NotEstimable), np.errstate(all="ignore"):
                mean = standardised_mean(fitted.fit, _at(fitted, (value - x.mean()) / x.std()), scale)
                curve[:, index] = mean.value, *mean.limits(confidence)
        return curve

    def _fit(self, rung: Rung) -> Fitted:
        sample, method = self.response.sample, FITTERS[rung.method]
        if method.fit is None or rung.method == "fractional-logit":
            raise NotEstimable("this method gives no slope")
        rung = rung if method.random else rung.model_copy(update={"random": []})
        label = sample.variable(self.predictor).label
        gaps = {f"{label} missing": np.isnan(sample.numbers(self.predictor))}
        frame = Frame.of(self.response, sample.data.plan.model(self.model), rung, gaps)
        if not len(frame.y):
            raise NotEstimable("no one has complete data")
        for name, values in (("the outcome", frame.y), (label, frame.sample.numbers(self.predictor))):
            if values.min() == values.max():
                raise NotEstimable(f"{name} is the same for everyone")
        design = self._design(frame)
        if not len(design.places(design.terms[-1])):
            raise NotEstimable(f"{label} cannot be told apart from the covariates")
        observations = frame.observations(design.matrix)
        fitted = Fitted(frame, design, observations, method.fit(observations))
        require_no_overdispersion(fitted)
        return fitted

    def _design(self, frame: Frame) -> Design:
        sample = frame.sample
        factors = [] if self.model == UNADJUSTED else sample.factors
        terms = [
            level_term(sample.data.plan.design.factors[factor].label or factor, arms)
            for factor in factors
            if np.ptp((arms := sample.arms(factor)).codes)
        ]
        terms += [frame.term(column) for column in frame.rung.covariates if column != self.predictor]
        return Design(Levels(("",), np.zeros(len(sample), dtype=np.intp)), [*terms, frame.term(self.predictor)])

    def _estimate(self, fitted: Fitted, per: float) -> Estimate:
        """Judged per standard deviation, so that the unit cannot decide whether there is an estimate."""
        try:
            found = effect(fitted.fit, _at(fitted, 1), _at(fitted, 0), SCALES[self.measure].link)
        except NotEstimable:
            raise NotEstimable("the slope has no finite estimate and variance") from None
        units = per / float(fitted.frame.sample.numbers(self.predictor).std())
        return replace(found, centre=found.centre * units, error=found.error * units, gradient=found.gradient * units)


def _at(fitted: Fitted, standard_score: float) -> Floats:
    rows = fitted.design.matrix.copy()
    rows[:, -1] = standard_score
    return rows
