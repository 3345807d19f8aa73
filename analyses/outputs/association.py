"""`association`: how an outcome changes with a continuous predictor, within an arm."""

from collections.abc import Iterator
from itertools import product
from typing import Annotated

import numpy as np
from pydantic import Field
from scipy.special import expit, logit

from analyses.display.blocks import Axis, Cell, Chart, Heading, Line, Series, Table
from analyses.display.numbers import finite, numbers
from analyses.estimation.account import account
from analyses.estimation.fitting import Fitted
from analyses.estimation.ladder import Effect
from analyses.estimation.methods import FITTERS, SCALES
from analyses.estimation.response import Family, Response
from analyses.estimation.slopes import Slope
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Group, Sample
from analyses.methods.calibration import group_means, quantile_groups
from analyses.methods.fit import Floats
from analyses.outputs.comparative.analysis import record_estimate, shown
from analyses.outputs.conditions import restriction
from analyses.outputs.diagnostics import diagnose
from analyses.outputs.diagnostics.scatter import scatter, thinned
from analyses.outputs.kind import Kind
from analyses.outputs.notes import Notes
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.models import UNADJUSTED
from analyses.plan.references import ArmName, Condition, ModelName, NumberColumn, names
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import PARTICIPANTS, Address

_CURVE_POINTS = 25


class Association(Kind):
    outcomes: list[Annotated[str, names("column", "boolean", "number")]] = Field(min_length=1)
    """A boolean gives an odds ratio, and a number a difference in means."""
    predictor: NumberColumn
    """Enters the model as a straight line. To transform it, derive a column."""
    per: float = Field(1, gt=0, allow_inf_nan=False)
    """The rise in the predictor that the effect is stated for."""
    arm: ArmName | None = None
    """Only this arm. By default each arm apart, or everyone where there are no arms."""
    by_arm: bool = True
    """With `false`, one slope for all arms together. Any model but `unadjusted` then adjusts for the arm."""
    as_counts: bool = False
    """Take the number outcomes as counts, and give rate ratios."""
    where: Condition | None = None
    """Only the participants who meet this."""
    model: ModelName = UNADJUSTED
    """A name from the plan's `models`."""
    confidence: float = Field(0.95, ge=0.5, lt=1)
    """The level of the intervals."""
    p_values: bool = True
    """With `false`, no test of the slope is shown or recorded."""
    log_odds: bool = False
    """Plot a binary outcome as log odds, in place of a percentage."""
    diagnostics: bool = False
    """Show checks of each fitted model."""

    def default_title(self, plan: Plan) -> str:
        predictor, *outcomes = (
            plan.catalogue.variables[Address(PARTICIPANTS, name)].label for name in (self.predictor, *self.outcomes)
        )
        return f"{'; '.join(outcomes)}, by {predictor}"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        for index, name in enumerate(self.outcomes):
            if name in (self.predictor, *self.outcomes[:index]):
                yield Flaw(("outcomes", index), f"'{name}' is already the predictor or an outcome.")
        if self.arm is not None and not self.by_arm:
            yield Flaw(("by_arm",), "Give this or `arm`, and not both.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        sample = Sample.of(data, self.population)
        sample = sample.keep(sample.meets(self.where))
        notes, lines, fits = Notes(), [], []
        for name, group in product(map(str, self.outcomes), self._groups(sample)):
            slope = Slope(_response(sample.keep(group.mask), name, self.as_counts), self.predictor, self.model)
            effect, key = slope.effect(self.per), Key(variable=name, group=group.label, model=str(self.model))
            cells = [slope.response.label, group.label, *self._record(effect, key, sheet)]
            lines.append(Line(cells=cells, marks={4: notes.mark(account(effect, sample))}))
            if effect.fitted:
                fits.append((slope, effect.fitted, group, key))
        columns = [Heading(label=label, text=True) for label in ("Outcome", "Group", "Measure")]
        columns += [Heading(label="n"), Heading(label=f"Estimate ({self.confidence * 100:g}% CI)")]
        columns += [Heading(label="p")] * self.p_values
        title = f"For each rise of {self.per:g} in {sample.variable(self.predictor).label}"
        caution = "The predictor was not randomised, so an association need not be an effect of it."
        footnotes = [*restriction(data.plan, sample.table, self.where), caution]
        sheet.show(Table(title=title, columns=columns, lines=lines, footnotes=footnotes, notes=notes.by_mark))
        sheet.show(*(self._chart(slope, fitted, group, len(fits) > 1) for slope, fitted, group, _ in fits))
        for slope, fitted, group, key in fits if self.diagnostics else ():
            diagnose(fitted, f"{slope.response.label}. {group.label}", key, sheet)

    def _groups(self, sample: Sample) -> list[Group]:
        if self.arm is None:
            return (sample.cells() if self.by_arm else []) or [sample.overall()]
        return [group for factor in sample.factors for group in sample.margin(factor) if group.label == self.arm]

    def _record(self, effect: Effect, key: Key, sheet: Sheet) -> list[Cell]:
        measure, estimate, frame = effect.measure, effect.estimate, effect.frame
        sheet.record(key, per=self.per)
        record_estimate(measure, estimate, self.confidence, key, sheet)
        if self.p_values:
            sheet.record(key, **{f"{measure}_p": estimate.p if estimate else None})
        if frame:
            sheet.record(key, **{f"{measure}_method": frame.rung.method})
            sheet.record(key, **{f"{measure}_n": len(frame.y)})
            sheet.follows(FITTERS[frame.rung.method].convention)
        else:
            sheet.record(key, **{f"{measure}_reason": effect.reason})
        scale, n = SCALES[measure], numbers("{}", len(frame.y) if frame else None)
        p = [numbers("{p}", estimate.p if estimate else None)] * self.p_values
        return [scale.label, n, shown(estimate, scale.pattern, self.confidence), *p]

    def _chart(self, slope: Slope, fitted: Fitted, group: Group, small: bool) -> Chart:
        sample, y, label = fitted.frame.sample, fitted.frame.y, slope.response.label
        x, binary = sample.numbers(self.predictor), slope.measure == "or"
        grid = np.linspace(x.min(), x.max(), _CURVE_POINTS)
        curve = slope.curve(fitted, grid, self.confidence)
        points = thinned(len(y))
        if binary:
            curve, (x, y) = self._from_odds(curve), self._observed(x, y)
            points = ["Points are as observed, in up to ten groups of similar size."]
            points += ["A half is added to each group's events and non-events."] * self.log_odds
        middle, lower, upper = ([finite(value) for value in row] for row in curve)
        line = Series(mark="line", x=grid.tolist(), y=middle, lower=lower, upper=upper, colour=group.colour)
        averaged = ", averaged over the covariates" * (len(fitted.design.terms) > 1)
        return Chart(
            title=f"{label}: {group.label}",
            x=Axis(title=sample.variable(self.predictor).label),
            y=Axis(title="Log odds" if binary and self.log_odds else label, percent=binary and not self.log_odds),
            series=[scatter(x, y, group.colour), line],
            footnotes=[" ".join([f"Fitted curve and {self.confidence * 100:g}% confidence band{averaged}.", *points])],
            small=small,
        )

    def _from_odds(self, odds: Floats) -> Floats:
        logs = np.log(np.maximum(odds, np.finfo(float).tiny))
        return np.asarray(logs if self.log_odds else expit(logs))

    def _observed(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        groups = quantile_groups(x)
        smoothed = (np.bincount(groups, y) + 0.5) / (np.bincount(groups) + 1)
        return group_means(groups, x), logit(smoothed) if self.log_odds else group_means(groups, y)


def _response(sample: Sample, name: str, counts: bool) -> Response:
    variable = sample.variable(name)
    family: Family = "binary" if variable.type == "boolean" else "count" if counts else "continuous"
    values = sample.numbers(name)
    unusable = (("a count that is negative or not whole", (values < 0) | (values % 1 > 0)),) * (family == "count")
    return Response(name, variable.label, family, sample, values, unusable=unusable)
