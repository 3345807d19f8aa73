"""Plots of a fit's residuals, influence and calibration."""

import numpy as np

from analyses.display.blocks import Axis, Chart, Guide, Series
from analyses.estimation.fitting import Fitted
from analyses.methods.calibration import group_means, quantile_groups
from analyses.methods.fit import Floats
from analyses.methods.residuals import Residuals, normal_scores
from analyses.outputs.diagnostics.scatter import scatter

_STANDARDISED = "Standardised residual"


def against_fitted(found: Residuals) -> Chart:
    series = [scatter(found.fitted, found.standardised)]
    chart = _small("Residuals against fitted values", "Fitted value", _STANDARDISED, series)
    return chart.model_copy(update={"guides": [Guide(axis="y", at=0)]})


def normal_quantiles(found: Residuals) -> Chart:
    ordered = np.sort(found.standardised[np.isfinite(found.standardised)])
    scores = normal_scores(len(ordered))
    series = [scatter(scores, ordered), _diagonal(scores)]
    return _small("Normal quantile plot", "Normal quantile", _STANDARDISED, series)


def influence(found: Residuals) -> Chart:
    return _small("Influence", "Leverage", "Cook's distance", [scatter(found.leverage, found.cook)])


def calibration(y: Floats, found: Residuals, percent: bool) -> Chart:
    groups = quantile_groups(found.fitted)
    predicted, observed = group_means(groups, found.fitted), group_means(groups, y)
    return Chart(
        title="Observed against predicted",
        x=Axis(title="Mean prediction, in up to ten groups", percent=percent),
        y=Axis(title="Observed mean", percent=percent),
        series=[scatter(predicted, observed), _diagonal(np.append(predicted, observed))],
        small=True,
    )


def partial_residuals(fitted: Fitted, found: Residuals) -> list[Chart]:
    """For each number among the covariates: its term in the model plus the working residual."""
    charts = []
    for term in fitted.design.terms:
        places = fitted.design.places(term)
        if term.values is None or not len(places):
            continue
        known = ~np.isnan(term.values)
        x, part = term.values[known], (fitted.design.matrix[:, places] @ fitted.fit.coefficients[places])[known]
        if len(np.unique(x)) < 3:
            continue
        partial, weights, groups = part + found.working[known], found.weights[known], quantile_groups(x)
        ends = [x.argmin(), x.argmax()]
        smooth = [group_means(groups, values, weights).tolist() for values in (x, partial)]
        series = [
            scatter(x, partial),
            Series(mark="line", name="Model", x=x[ends].tolist(), y=part[ends].tolist(), dashed=True),
            Series(mark="line", name="Local mean", x=smooth[0], y=smooth[1]),
        ]
        charts.append(_small(f"Partial residuals: {term.label}", term.label, "Partial residual", series))
    return charts


def _diagonal(values: Floats) -> Series:
    ends = [float(values.min()), float(values.max())]
    return Series(mark="line", x=ends, y=list(ends), dashed=True)


def _small(title: str, x: str, y: str, series: list[Series]) -> Chart:
    return Chart(title=title, x=Axis(title=x), y=Axis(title=y), series=series, small=True)
