"""The methods that compare two arms with no regression."""

import numpy as np

from analyses.estimation.contrasts import Contrast
from analyses.estimation.frame import Frame
from analyses.methods.bootstrap import median_difference
from analyses.methods.estimates import Inference
from analyses.methods.exact import exact_odds_ratio
from analyses.methods.fit import NotEstimable
from analyses.methods.risk_difference import ScoreDifference


def compare_directly(frame: Frame, contrast: Contrast, factors: list[str]) -> tuple[Inference, list[str]]:
    """The estimate, and the labels of what it is adjusted for."""
    sample, covariates = frame.sample, frame.rung.covariates
    treated = contrast.arms(sample).codes == contrast.level
    if frame.model.cluster:
        raise NotEstimable("this method cannot allow for clustering")
    if covariates and frame.rung.method != "exact":
        raise NotEstimable("this method cannot be adjusted for covariates")
    if frame.rung.method == "newcombe":
        reference, level = ((int(frame.y[arm].sum()), int(arm.sum())) for arm in (~treated, treated))
        return ScoreDifference(reference, level), []
    if frame.rung.method == "bootstrap":
        draws = frame.response.bootstrap
        return median_difference(frame.y[treated], frame.y[~treated], draws.draws, draws.seed), []
    if numeric := [frame.label(column) for column in covariates if sample.variable(column).type == "number"]:
        raise NotEstimable(f"an exact analysis can be adjusted for categories only, and not for {numeric[0]}")
    columns = [*(sample.arms(factor).codes for factor in factors), *(sample.levels(each).codes for each in covariates)]
    patterns = np.unique(np.column_stack([np.zeros(len(treated)), *columns]), axis=0, return_inverse=True)[1]
    labels = [sample.data.plan.design.factors[factor].label or factor for factor in factors]
    return exact_odds_ratio(frame.y, treated, patterns.ravel()), [*labels, *map(frame.label, covariates)]
