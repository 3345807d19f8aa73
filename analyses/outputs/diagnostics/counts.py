"""The Poisson model beside those that allow for overdispersion and for extra zeros."""

import numpy as np

from analyses.display.blocks import Axis, Chart, Heading, Line, Series, Table
from analyses.display.numbers import numbers
from analyses.methods.count_fit import CountFit, count_fit
from analyses.methods.fit import NotEstimable, Observations
from analyses.outputs.notes import Notes
from analyses.outputs.sheet import Key, Sheet
from analyses.results import NOT_ESTIMABLE

_LABELS = {
    "poisson": "Poisson",
    "negative_binomial": "Negative binomial",
    "zero_inflated_poisson": "Zero-inflated Poisson",
    "zero_inflated_negative_binomial": "Zero-inflated negative binomial",
}
_TESTED = ("negative_binomial", "zero_inflated_poisson")
_HIGHEST = 30
_FOOTNOTE = (
    "Each has the model's covariates, with no random effect or clustering. A lower AIC is a better fit. "
    "Likelihood-ratio p-values are halved, because the Poisson model is on the boundary."
)


def compare_count_models(data: Observations, key: Key, sheet: Sheet) -> None:
    highest, notes, lines = int(min(data.y.max(), _HIGHEST)), Notes(), []
    observed = np.bincount(data.y[data.y <= highest].astype(int), minlength=highest + 1)
    sheet.record(key, zeros=observed[0])
    fits: dict[str, CountFit] = {}
    for name, label in _LABELS.items():
        try:
            fit = fits[name] = count_fit(name, data, highest)
        except NotEstimable as failure:
            sheet.record(key, **{f"{name}_aic": None})
            marks = {1: notes.mark(f"Not estimable: {failure}.")}
            lines.append(Line(cells=[label, NOT_ESTIMABLE, "", "", ""], marks=marks))
            continue
        p = fit.p_against(fits["poisson"]) if name in _TESTED and "poisson" in fits else None
        values = {"log_likelihood": fit.log_likelihood, "aic": fit.aic, "zeros": fit.frequencies[0], "p": p}
        sheet.record(key, **{f"{name}_{what}": value for what, value in values.items() if value is not None})
        cells = [numbers("{1}", value) for value in (fit.log_likelihood, fit.aic, fit.frequencies[0])]
        lines.append(Line(cells=[label, *cells, numbers("{p}", p)]))
    labels = ("Distribution", "Log-likelihood", "AIC", f"Expected zeros ({observed[0]:,} seen)", "p against Poisson")
    columns = [Heading(label=label) for label in labels]
    if observed.any():
        sheet.show(_frequencies(observed.tolist(), fits))
    sheet.show(
        Table(title="Other distributions", columns=columns, lines=lines, footnotes=[_FOOTNOTE], notes=notes.by_mark)
    )


def _frequencies(observed: list[float | None], fits: dict[str, CountFit]) -> Chart:
    """No line has a colour, since colours stand for arms."""
    counts = [float(count) for count in range(len(observed))]
    series = [Series(mark="points", name="Observed", x=counts, y=observed)]
    series += [
        Series(mark="line", name=_LABELS[name], x=counts, y=fit.frequencies.tolist(), dashed=name == "poisson")
        for name, fit in fits.items()
        if name in ("poisson", "negative_binomial")
    ]
    x, y = Axis(title="Events"), Axis(title="Frequency")
    return Chart(title="Observed and expected counts", x=x, y=y, series=series, small=True)
