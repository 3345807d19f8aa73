"""`survival`: the time to an event in each arm, its Kaplan-Meier curves, and the hazard ratio or time ratio."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat

from analyses.display.blocks import Cell, Heading, Line, Table
from analyses.display.numbers import numbers, out_of
from analyses.estimation.account import rows_of
from analyses.estimation.contrasts import Contrast
from analyses.estimation.ladder import Effect
from analyses.estimation.response import Response
from analyses.extract.sample import Group, Sample
from analyses.methods.fit import NotEstimable
from analyses.methods.kaplan_meier import log_rank, mean_difference
from analyses.outputs.comparative import Comparative, Described
from analyses.outputs.comparative.analysis import record_estimate, shown
from analyses.outputs.sheet import Key, Sheet
from analyses.outputs.survival import checks, figures
from analyses.outputs.survival.curves import Curves, Display
from analyses.plan.references import BooleanColumn, NumberColumn
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import PARTICIPANTS
from analyses.results import NOT_ESTIMABLE

_CONVENTION = (
    "Kaplan-Meier limits are log-log, with Greenwood's variance. Where a curve lies exactly on a quartile or the "
    "median, that is the midpoint of the flat stretch. No curve is carried past its last follow-up."
)


class Survival(Comparative):
    event: BooleanColumn
    """Whether the event happened. If not, the time is censored."""
    time: NumberColumn
    """The time to the event or to censoring. Its label names the time axis."""
    measures: list[Literal["hr", "tr"]] = Field(["hr"], min_length=1)
    """The hazard ratio, and the time ratio of an accelerated failure time model."""
    at: list[NonNegativeFloat] = []
    """Times at which to give the Kaplan-Meier estimate and the number at risk."""
    restricted_to: PositiveFloat | None = None
    """Give the mean event-free time up to this time, and its difference between arms."""
    display: Display = "survival"
    """Show the proportion who are event-free, or `incidence`: one minus that."""
    plot: bool = True
    """Whether to plot the Kaplan-Meier curves."""
    plotted_to: PositiveFloat | None = None
    """End the Kaplan-Meier plots at this time, before few are left at risk. Estimates and tests use all follow-up."""

    def default_title(self, plan: Plan) -> str:
        variable = plan.catalogue.find(self.table or PARTICIPANTS, self.event)
        return f"Time to event: {variable.label if variable else self.event}"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        yield from super().flaws(plan)
        if len(set(self.at)) < len(self.at):
            yield Flaw(("at",), "A time is listed twice.")

    def responses(self, sample: Sample) -> list[Response]:
        event, time = sample.numbers(self.event), sample.numbers(self.time)
        label, unusable = sample.variable(self.event).label, (("a negative time", time < 0),)
        return [Response(str(self.event), label, "survival", sample, event, time, unusable=unusable)]

    def describe(self, response: Response, group: Group, key: Key, sheet: Sheet) -> Described:
        curves = self._curves(response)
        curve = curves.of(group)
        sheet.record(key, n=curve.n, events=curve.events, missing=group.size - curve.n)
        sheet.follows(_CONVENTION)
        brief = out_of(curve.events, curve.n)
        lines: dict[str, Cell] = {"Events": brief, **curves.left_out(group), **curves.quartiles(curve, key, sheet)}
        if self.restricted_to:
            lines |= curves.restricted_mean(curve, self.restricted_to, key, sheet)
        return Described(brief, lines | curves.landmarks(curve, self.at, key, sheet))

    def footnotes(self, sample: Sample) -> list[str]:
        whose = rows_of(sample) if self.table else "participants"
        independent = " Kaplan-Meier limits take a participant's records to be independent." * bool(self.table)
        return [f"Events/{whose} (%). NR, where shown, is not reached.{independent}"]

    def accompany(self, responses: list[Response], contrast: Contrast | None, sheet: Sheet) -> None:
        (response,) = responses
        curves, sample = self._curves(response), response.sample
        if contrast is None:
            cells = sample.cells() or [sample.overall()]
            if len(cells) != 2:
                self._draw(curves, cells, "By randomised group" if sample.factors else "All together", sheet)
            return
        # These take rows to be independent, which a participant's several rows are not.
        if not self.table:
            self._compare_curves(curves, contrast, sheet)
        if contrast.factor:
            self._draw(curves, list(contrast.groups(sample)), contrast.title, sheet)

    def examine(self, effect: Effect, contrast: Contrast, title: str, key: Key, sheet: Sheet) -> None:
        if self.diagnostics and (fitted := effect.fitted):
            check = checks.proportional_hazards if fitted.frame.rung.method == "cox" else checks.predicted
            check(fitted, contrast, self._curves(fitted.frame.response), title, key, sheet)

    def _curves(self, response: Response) -> Curves:
        return Curves(response, response.sample.variable(self.time), self.display, self.confidence, self.plotted_to)

    def _draw(self, curves: Curves, groups: list[Group], title: str, sheet: Sheet) -> None:
        if self.plot:
            sheet.show(*figures.kaplan_meier(curves, groups, title))
        if self.diagnostics and len(groups) > 1:
            sheet.show(*figures.log_log(curves, groups, title))

    def _compare_curves(self, curves: Curves, contrast: Contrast, sheet: Sheet) -> None:
        reference, level = map(curves.of, contrast.groups(curves.response.sample))
        key, p, gap = Key(variable=curves.response.name, comparison=contrast.name), None, None
        lines: dict[str, list[Cell]] = {}
        if self.p_values:
            with suppress(NotEstimable):
                p = log_rank(level, reference).p
            sheet.record(key, logrank_p=p)
            sheet.follows("Log-rank tests use the two arms compared, with no strata.")
            lines["Log-rank test"] = ["", NOT_ESTIMABLE if p is None else numbers("{p}", p)]
        if horizon := self.restricted_to:
            try:
                gap = mean_difference(level, reference, horizon)
                cells = [shown(gap, curves.mean_pattern(horizon), self.confidence), numbers("{p}", gap.p)]
            except NotEstimable as failure:
                cells = [f"{NOT_ESTIMABLE}: {failure}", ""]
            record_estimate("restricted_mean_difference", gap, self.confidence, key, sheet)
            if self.p_values:
                sheet.record(key, restricted_mean_difference_p=gap.p if gap else None)
            lines[f"Difference in restricted means, to {curves.moment(horizon)}"] = cells
        kept = slice(0 if horizon else 1, 2 if self.p_values else 1)
        if lines:
            sheet.show(
                Table(
                    title=f"The curves compared, unadjusted. {contrast.title}",
                    columns=[Heading(label=label) for label in ["", *[f"Estimate ({curves.interval})", "p"][kept]]],
                    lines=[Line(cells=[label, *cells[kept]]) for label, cells in lines.items()],
                )
            )
