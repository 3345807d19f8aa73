"""Checks of one fitted model: a table of its fit, and the plots that suit its family."""

from dataclasses import replace

import numpy as np

from analyses.display.blocks import Cell, Heading, Line, Paragraph, Table
from analyses.display.numbers import numbers
from analyses.estimation.fitting import Fitted
from analyses.methods.calibration import hosmer_lemeshow
from analyses.methods.fit import NotEstimable
from analyses.methods.links import IDENTITY
from analyses.methods.residuals import Family, Residuals, residuals
from analyses.outputs.diagnostics import plots
from analyses.outputs.diagnostics.counts import compare_count_models
from analyses.outputs.diagnostics.scatter import thinned
from analyses.outputs.sheet import Key, Sheet
from analyses.results import NOT_ESTIMABLE

_OUTLYING = 3
_CONVENTION = (
    "Standardised residuals are deviance residuals, scaled for leverage. In a mixed model, residuals and influence "
    "take the predicted random intercepts as known."
)


def diagnose(fitted: Fitted, title: str, key: Key, sheet: Sheet) -> None:
    family = fitted.frame.response.family
    if family == "survival":
        return
    data, fit = fitted.observations, fitted.fit
    if logged := fitted.frame.rung.method == "log-linear":
        data, fit = replace(data, y=np.log(data.y)), replace(fit, link=IDENTITY)
    assumed = _assumed(fitted, family)
    found = residuals(data, fit, assumed)
    if found.df < 1 or not np.isfinite(found.cook).any():
        sheet.show(Paragraph(text=f"{title}: the model leaves no residuals to check."))
        return
    checks = _hosmer_lemeshow(fitted, found, key, sheet) if family == "binary" else {}
    checks |= _spread(fitted, found, key, sheet) | _extremes(found, key, sheet)
    sheet.follows(_CONVENTION)
    sheet.show(
        Table(
            title=f"Model checks: {title}",
            columns=[Heading(label="Check"), Heading(label="Value")],
            lines=[Line(cells=[label, cell]) for label, cell in checks.items()],
            footnotes=["The checks are of the outcome's logarithm."] * logged + thinned(len(data.y)),
        ),
        plots.against_fitted(found),
        *([plots.normal_quantiles(found)] if assumed == "continuous" else []),
        plots.influence(found),
        plots.calibration(data.y, found, percent=family == "binary"),
        *plots.partial_residuals(fitted, found),
    )
    if family == "count":
        compare_count_models(data, key, sheet)


def _assumed(fitted: Fitted, family: Family) -> Family:
    """The method's own distribution, which need not be the outcome's."""
    method = fitted.frame.rung.method
    if method.endswith("poisson"):
        return "count"
    return "continuous" if method.endswith("linear") else "fraction" if method == "fractional-logit" else family


def _hosmer_lemeshow(fitted: Fitted, found: Residuals, key: Key, sheet: Sheet) -> dict[str, Cell]:
    data = fitted.observations
    try:
        if data.random or data.cluster is not None:
            raise NotEstimable("the test needs independent observations")
        test = hosmer_lemeshow(data.y, found.fitted, data.design.shape[1])
    except NotEstimable as failure:
        sheet.record(key, hosmer_lemeshow=None, hosmer_lemeshow_p=None, hosmer_lemeshow_reason=str(failure))
        return {"Hosmer-Lemeshow test": f"{NOT_ESTIMABLE}: {failure}"}
    sheet.record(key, hosmer_lemeshow=test.statistic, hosmer_lemeshow_df=test.df, hosmer_lemeshow_p=test.p)
    return {
        "Hosmer-Lemeshow chi-squared (df)": numbers("{2} ({})", test.statistic, test.df),
        "Hosmer-Lemeshow p": numbers("{p}", test.p),
    }


def _spread(fitted: Fitted, found: Residuals, key: Key, sheet: Sheet) -> dict[str, Cell]:
    if sd := fitted.fit.ancillary.get("residual_sd"):
        sheet.record(key, residual_sd=sd)
        return {"Residual SD": numbers("{3g}", sd)}
    deviance, pearson = float((found.deviance**2).sum()), float((found.pearson**2).sum()) / found.df
    sheet.record(key, deviance=deviance, residual_df=found.df, pearson_dispersion=pearson)
    checks: dict[str, Cell] = {
        "Deviance (df)": numbers("{1} ({})", deviance, found.df),
        "Pearson chi-squared per degree of freedom": numbers("{2}", pearson),
    }
    if fitted.frame.response.family == "count":
        ratio = fitted.observations.y.var(ddof=1) / fitted.observations.y.mean()
        sheet.record(key, variance_to_mean=ratio)
        checks["Variance of the counts over their mean"] = numbers("{2}", ratio)
    return checks


def _extremes(found: Residuals, key: Key, sheet: Sheet) -> dict[str, Cell]:
    sizes = np.abs(found.standardised)
    outliers, largest = int((sizes > _OUTLYING).sum()), np.nanmax(sizes)
    leverage, cook = found.leverage.max(), np.nanmax(found.cook)
    sheet.record(key, outliers=outliers, max_residual=largest, max_leverage=leverage, max_cooks_distance=cook)
    return {
        f"Standardised residuals beyond ±{_OUTLYING}": numbers("{} of {}", outliers, len(sizes)),
        "Largest standardised residual, in size": numbers("{2}", largest),
        "Largest leverage": numbers("{2g}", leverage),
        "Largest Cook's distance": numbers("{2g}", cook),
    }
