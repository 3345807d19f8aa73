"""Checks of one fitted survival model."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from analyses.display.blocks import Axis, Cell, Chart, Heading, Line, Series, Table
from analyses.display.numbers import numbers
from analyses.estimation.contrasts import Contrast
from analyses.estimation.fitting import Fitted
from analyses.extract.dataset import Mask
from analyses.extract.sample import Group
from analyses.methods.calibration import group_means, quantile_groups
from analyses.methods.fit import Floats, NotEstimable
from analyses.methods.kaplan_meier import KaplanMeier
from analyses.methods.proportional_hazards import Schoenfeld
from analyses.outputs.diagnostics.scatter import scatter, thinned
from analyses.outputs.sheet import Key, Sheet
from analyses.outputs.survival import figures
from analyses.outputs.survival.curves import Curves
from analyses.results import NOT_ESTIMABLE

_CONVENTION = (
    "Proportional hazards are tested by Grambsch and Therneau's score test, against one minus the Kaplan-Meier curve. "
    "It takes predicted frailties as known, and ignores clustering."
)
_POINTS = 60


def proportional_hazards(
    fitted: Fitted, contrast: Contrast, curves: Curves, title: str, key: Key, sheet: Sheet
) -> None:
    residuals, design = Schoenfeld(fitted.observations, fitted.fit), fitted.design
    terms = [(term.label, places) for term in design.terms if (places := design.places(term).tolist())]
    every = list(range(1, design.matrix.shape[1]))
    arms = every[: len(every) - sum(len(places) for _, places in terms)]
    tests = [(label, len(places), _p(residuals, places)) for label, places in [("Treatment", arms), *terms]]
    if terms:
        tests.append(("All together", len(every), _p(residuals, every)))
    sheet.record(key, proportional_hazards_p=tests[0][2], proportional_hazards_global_p=tests[-1][2])
    sheet.follows(_CONVENTION)
    lines = [
        Line(cells=[label, numbers("{}", df), NOT_ESTIMABLE if p is None else numbers("{p}", p)])
        for label, df, p in tests
    ]
    columns = [Heading(label=label) for label in ("Term", "df", "p")]
    sheet.show(Table(title=f"Test of proportional hazards: {title}", columns=columns, lines=lines))
    treated, control = design.counterfactuals(contrast.level, contrast.reference)
    _plot_residuals(residuals, treated[0] - control[0], fitted, curves, title, sheet)


def _p(residuals: Schoenfeld, columns: list[int]) -> float | None:
    with suppress(NotEstimable):
        return residuals.p(columns)
    return None


def _plot_residuals(
    residuals: Schoenfeld, contrast: Floats, fitted: Fitted, curves: Curves, title: str, sheet: Sheet
) -> None:
    times, scaled = residuals.times, residuals.scaled(contrast)
    periods = quantile_groups(times, int(np.clip(len(times) // 10, 2, 10)))
    middles, means = group_means(periods, times).tolist(), group_means(periods, scaled).tolist()
    constant = float(contrast @ fitted.fit.coefficients)
    chart = Chart(
        title=f"Scaled Schoenfeld residuals: {title}",
        x=Axis(title=curves.time.label),
        y=Axis(title="Log hazard ratio"),
        series=[
            scatter(times, scaled),
            Series(mark="line", name="Model", x=times[[0, -1]].tolist(), y=[constant] * 2, dashed=True),
            Series(mark="line", name="Local mean", x=middles, y=means),
        ],
        footnotes=["Under proportional hazards, the local mean is level.", *thinned(len(times))],
    )
    rows = zip(middles, np.bincount(periods), means, strict=True)
    lines = [Line(cells=[numbers("{3g}", time), numbers("{}", n), numbers("{2}", mean)]) for time, n, mean in rows]
    columns = [Heading(label=label) for label in (f"{curves.time.label} (mean)", "Events", "Log hazard ratio")]
    sheet.show(chart, Table(title="Local means of the residuals", columns=columns, lines=lines, folded=True))


def predicted(fitted: Fitted, contrast: Contrast, curves: Curves, title: str, key: Key, sheet: Sheet) -> None:
    """A Weibull model's curves, over the Kaplan-Meier curves of those whom it analysed."""
    data, shape = fitted.observations, fitted.fit.ancillary["shape"]
    assert data.time is not None
    sheet.record(key, shape=shape)
    groups = contrast.groups(fitted.frame.sample)
    observed = [KaplanMeier(data.time[group.mask], data.y[group.mask]) for group in groups]
    ticks, series = figures.time_ticks(curves, observed), []
    columns: list[tuple[Group, str, Sequence[Cell]]] = []
    for group, curve in zip(groups, observed, strict=True):
        # Closer together at the start, where a Weibull curve bends most.
        times = np.linspace(0, 1, _POINTS) ** 2 * curves.drawn_to(curve)
        heights = figures.rounded(_mean_curve(fitted, group.mask, times, curves))
        name = f"{group.label}, predicted"
        series.append(figures.steps(curves, group, curve, banded=False))
        series.append(Series(mark="line", name=name, x=times.tolist(), y=heights, colour=group.colour, dashed=True))
        for label, values in (
            ("Observed", curves.displayed(curve, np.array(ticks))[0]),
            ("Predicted", _mean_curve(fitted, group.mask, np.array(ticks), curves)),
        ):
            columns.append((group, label, [numbers("{1%}", value) for value in values]))
    chart = Chart(
        title=f"Predicted against observed: {title}",
        x=Axis(title=curves.time.label),
        y=Axis(title=curves.quantity, percent=True, limits=figures.share_limits(curves, observed)),
        series=series,
        footnotes=[
            "Steps are Kaplan-Meier estimates. Dashed lines average the arm's own predictions, with any predicted "
            f"random effects. The Weibull shape is {numbers('{3g}', shape)}."
        ],
    )
    sheet.show(chart, figures.by_time(f"{curves.quantity}, observed and predicted", curves, ticks, columns))


def _mean_curve(fitted: Fitted, rows: Mask, times: Floats, curves: Curves) -> Floats:
    shape = fitted.fit.ancillary["shape"]
    log_rate = fitted.predictor[rows] * (-shape if fitted.frame.rung.method == "weibull-aft" else 1)
    with np.errstate(divide="ignore", over="ignore"):
        survival = np.array([np.exp(-np.exp(log_rate + shape * np.log(time))).mean() for time in times])
    return survival if curves.display == "survival" else 1 - survival
