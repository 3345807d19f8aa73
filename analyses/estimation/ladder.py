"""Estimates a treatment effect by the first rung of a model's ladder that gives a valid fit."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

from analyses.estimation.contrasts import Contrast
from analyses.estimation.direct import compare_directly
from analyses.estimation.fitting import Fitted, fit_rung, frame_of, other_factors
from analyses.estimation.frame import Frame
from analyses.estimation.methods import FITTERS, SCALES
from analyses.estimation.response import Response
from analyses.estimation.strata import Place, Split, Strata
from analyses.extract.dataset import Mask
from analyses.methods.estimates import Estimate, Inference, difference, effect, homogeneity_p
from analyses.methods.fit import NotEstimable
from analyses.plan.models import Measure, Rung

# A log ratio past this, some 20,000 to 1, comes only from a model with nearly as many terms as rows.
_ABSURD = 10.0


@dataclass(frozen=True)
class Effect:
    measure: Measure
    estimate: Inference | None = None
    frame: Frame | None = None
    fitted: Fitted | None = None
    adjusted_for: list[str] = field(default_factory=list)
    failures: list[tuple[Rung, str]] = field(default_factory=list)

    @property
    def reason(self) -> str:
        return "; ".join(dict.fromkeys(why for _, why in self.failures))


@dataclass(frozen=True)
class Interaction:
    p: float | None = None
    estimate: Estimate | None = None
    """With two levels, the second one's effect against the first one's."""
    levels: int = 0
    """How many had an effect to test."""
    source: Effect | None = None
    reason: str = ""


class Estimator:
    """One outcome's effects for one contrast, overall or within a split. Measures that share a rung share its fit."""

    def __init__(self, contrast: Contrast, response: Response, split: Split | None = None) -> None:
        self.contrast, self.response = contrast, response
        self.strata = Strata(len(response.sample), split, response.visits)
        self._groups = contrast.groups(response.sample)
        self._frames: dict[tuple[str, str], Frame] = {}
        self._fits: dict[tuple[str, str], Fitted | NotEstimable] = {}

    def effect(self, model: str, measure: Measure, place: Place = Place()) -> Effect:  # noqa: B008
        failures: list[tuple[Rung, str]] = []
        for rung in self._ladder(model, measure):
            try:
                return replace(self._attempt(model, measure, rung, place), failures=failures)
            except NotEstimable as failure:
                failures.append((rung, str(failure)))
        return Effect(measure, failures=failures)

    def interaction(self, model: str, measure: Measure, visit: int = 0) -> Interaction:
        """From the first rung that gives two or more levels of the split an effect."""
        assert self.strata.split
        reason = "fewer than two levels have an estimate from one model"
        for rung in self._ladder(model, measure):
            found = []
            for level in range(len(self.strata.split.levels.labels)):
                with suppress(NotEstimable):
                    found.append(self._attempt(model, measure, rung, Place(level, visit)))
            estimates = [each.estimate for each in found if isinstance(each.estimate, Estimate)]
            if len(estimates) > 1 and (fitted := found[0].fitted):
                try:
                    pair = difference(fitted.fit, estimates[1], estimates[0]) if len(estimates) == 2 else None
                    return Interaction(homogeneity_p(fitted.fit, estimates), pair, len(estimates), found[0])
                except NotEstimable as failure:
                    reason = str(failure)
        return Interaction(reason=reason)

    def _ladder(self, model: str, measure: Measure) -> list[Rung]:
        default = "fractional-logit" if (self.response.family, measure) == ("fraction", "md") else ""
        return self.response.sample.data.plan.model(model).ladder(measure, default)

    def _attempt(self, model: str, measure: Measure, rung: Rung, place: Place) -> Effect:
        key, rows = (model, rung.model_dump_json()), self.strata.mask(place)
        if key not in self._frames:
            self._frames[key] = frame_of(self.response, self.contrast, self.strata, model, rung)
        frame = self._frames[key]
        self._require_data(frame, rows)
        factors = other_factors(self.response, self.contrast, self.strata, model)
        if FITTERS[rung.method].fit is None:
            frame = replace(frame, kept=frame.kept & rows, left_out={} if self.strata.split else frame.left_out)
            estimate, adjusted_for = compare_directly(frame, self.contrast, factors)
            return Effect(measure, estimate, frame, None, adjusted_for)
        if key not in self._fits:
            try:
                self._fits[key] = fit_rung(frame, self.contrast, self.strata, factors)
            except NotEstimable as failure:
                self._fits[key] = failure
        if isinstance(fitted := self._fits[key], NotEstimable):
            raise fitted
        design = fitted.design
        treated, control = design.counterfactuals(self.contrast.level, self.contrast.reference, self.strata.code(place))
        used = [term.label for term in design.terms if term.label not in design.redundant]
        found = effect(fitted.fit, treated, control, SCALES[measure].link)
        if found.ratio and abs(found.centre) > _ABSURD:
            raise NotEstimable("there are too few data to bound the treatment effect")
        return Effect(measure, found, frame, fitted, used)

    def _require_data(self, frame: Frame, rows: Mask) -> None:
        """The commonest reasons, in plainer words than a failed fit would give."""
        values, needs_events = self.response.values, FITTERS[frame.rung.method].needs_events
        recorded = rows & self.response.known
        for group in self._groups:
            if not (recorded & group.mask).any():
                raise NotEstimable(f"no one in {group.label} has this outcome recorded")
        eventless = self.response.has_events and not any(values[recorded & each.mask].any() for each in self._groups)
        if eventless and frame.rung.method != "newcombe":
            raise NotEstimable("there are no events in either arm")
        for group in self._groups:
            own, analysed = values[recorded & group.mask], values[rows & frame.kept & group.mask]
            if needs_events and not own.any():
                raise NotEstimable(f"there are no events in {group.label}")
            if not len(analysed):
                certain = needs_events and self.response.family == "binary" and own.all()
                raise NotEstimable(
                    f"everyone in {group.label} has the event"
                    if certain
                    else f"{group.label} has no one with complete data{', or no events among them' * needs_events}"
                )
            if needs_events and not analysed.any():
                raise NotEstimable(f"there are no events in {group.label} among those with complete data")
