"""Fits one rung of a ladder."""

from dataclasses import dataclass

import numpy as np

from analyses.estimation.contrasts import Contrast
from analyses.estimation.design import Design, level_term
from analyses.estimation.frame import Frame
from analyses.estimation.methods import FITTERS
from analyses.estimation.response import Response
from analyses.estimation.strata import Strata
from analyses.extract.dataset import Mask
from analyses.extract.sample import Levels
from analyses.methods.fit import Fit, Floats, NotEstimable, Observations
from analyses.plan.models import UNADJUSTED, Rung

# Far more than a trial's model has. Past it a fit takes minutes, and a covariate such as an id was surely a slip.
_MOST_COLUMNS = 1000


@dataclass(frozen=True)
class Fitted:
    frame: Frame
    design: Design
    observations: Observations
    fit: Fit

    @property
    def predictor(self) -> Floats:
        """Each row's linear predictor, with its predicted random effect and without its exposure."""
        return np.asarray(self.design.matrix @ self.fit.coefficients + self.fit.offsets)


def frame_of(response: Response, contrast: Contrast, strata: Strata, name: str, rung: Rung) -> Frame:
    sample, method = response.sample, FITTERS[rung.method]
    arms = contrast.arms(sample)
    others = [sample.arms(factor) for factor in other_factors(response, contrast, strata, name)]
    gaps = {"no arm": np.any([each.codes < 0 for each in (arms, *others)], axis=0)}
    if strata.split:
        gaps[f"{strata.split.label} missing"] = strata.split.levels.codes < 0
    if method.fit is None:
        gaps["another arm"] = ~np.isin(arms.codes, [contrast.level, contrast.reference])
    model = sample.data.plan.model(name)
    # A column that defines the subgroups is a fixed effect, so cannot be a random one too.
    random = [each for each in rung.random if method.random and not (strata.split and each == strata.split.name)]
    rung = rung.model_copy(update={"random": random})
    frame = Frame.of(response, model, rung, gaps)
    if strata.split and method.needs_events:
        gaps["the same outcome as all others in their arm and subgroup"] = _uniform(frame, arms, strata)
        frame = Frame.of(response, model, rung, gaps)
    return frame


def other_factors(response: Response, contrast: Contrast, strata: Strata, model: str) -> list[str]:
    """Those that enter as covariates."""
    split = strata.split.name if strata.split else None
    return [factor for factor in contrast.other_factors(response.sample) if model != UNADJUSTED and factor != split]


def _uniform(frame: Frame, arms: Levels, strata: Strata) -> Mask:
    """An arm of a subgroup with no events, or only events, has no finite effect, and must not spoil the others' fit."""
    cells = (strata.codes * len(arms.labels) + arms.codes)[frame.kept]
    means = np.bincount(cells, frame.y)[cells] / np.bincount(cells)[cells]
    certain = frame.response.family == "binary" and "poisson" not in frame.rung.method
    uniform = np.zeros(len(frame.kept), dtype=bool)
    uniform[frame.kept] = (means == 0) | ((means == 1) & certain)
    return uniform


def fit_rung(frame: Frame, contrast: Contrast, strata: Strata, factors: list[str]) -> Fitted:
    sample, rung, fitter = frame.sample, frame.rung, FITTERS[frame.rung.method].fit
    assert fitter
    if rung.method == "log-linear" and (count := int((frame.y <= 0).sum())):
        raise NotEstimable(f"{count:,} of the values are zero or negative, and have no logarithm")
    specs = sample.data.plan.design.factors
    terms = [level_term(specs[factor].label or factor, sample.arms(factor)) for factor in factors]
    covariates = [column for column in rung.covariates if not strata.split or column != strata.split.name]
    categories = [sample.levels(each).codes for each in covariates if sample.variable(each).type != "number"]
    if sum(np.count_nonzero(np.bincount(codes + 1)) for codes in (*categories, strata.codes)) > _MOST_COLUMNS:
        raise NotEstimable(f"the model would have more than {_MOST_COLUMNS:,} terms")
    terms += [frame.term(column) for column in covariates]
    design = Design(contrast.arms(sample), terms, strata.codes[frame.kept])
    observations = frame.observations(design.matrix)
    fitted = Fitted(frame, design, observations, fitter(observations))
    require_no_overdispersion(fitted)
    return fitted


def require_no_overdispersion(fitted: Fitted) -> None:
    rung, y, time = fitted.frame.rung, fitted.observations.y, fitted.observations.time
    if (limit := rung.max_variance_to_mean) and (ratio := y.var(ddof=1) / y.mean()) > limit:
        raise NotEstimable(f"the variance is {ratio:.2f} times the mean, above the plan's limit of {limit:g}")
    if (limit := rung.max_dispersion) and (spare := len(y) - fitted.design.matrix.shape[1]):
        mean = np.maximum(np.exp(fitted.predictor) * (1 if time is None else time), np.finfo(float).tiny)
        if (ratio := ((y - mean) ** 2 / mean).sum() / spare) > limit:
            raise NotEstimable(f"the Pearson dispersion is {ratio:.2f}, above the plan's limit of {limit:g}")
