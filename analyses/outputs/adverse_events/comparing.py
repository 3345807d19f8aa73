"""Compares two arms on each line."""

from dataclasses import replace

import numpy as np

from analyses.display.blocks import Cell, Forest, Heading, Interval
from analyses.display.numbers import finite, numbers, out_of
from analyses.estimation.account import account
from analyses.estimation.contrasts import Contrast
from analyses.estimation.ladder import Estimator
from analyses.estimation.methods import FITTERS, SCALES
from analyses.estimation.response import Response
from analyses.extract.sample import Group
from analyses.methods.contingency import chi_squared_p, fisher_p
from analyses.methods.estimates import Inference
from analyses.methods.risk_difference import ScoreDifference
from analyses.outputs.adverse_events.events import Item
from analyses.outputs.adverse_events.wording import Wording
from analyses.outputs.comparative.analysis import model_label, record_estimate
from analyses.outputs.comparative.findings import Plotted, forest_block
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.models import UNADJUSTED, Measure
from analyses.plan.variables import PARTICIPANTS
from analyses.results import Finding

_TESTS = {
    "chi-squared": ("chi2_p", "Chi-squared p", chi_squared_p),
    "fisher": ("fisher_p", "Fisher's exact p", fisher_p),
}


class Comparing:
    def __init__(self, contrast: Contrast, wording: Wording, sheet: Sheet) -> None:
        self.contrast, self.wording, self.sheet = contrast, wording, sheet
        self.options, self.events = wording.options, wording.events
        at_risk = self.events.at_risk
        self.plan, self.sample = at_risk.data.plan, contrast.select(at_risk)
        self.selected = np.isin(at_risk.rows, self.sample.rows)
        self.groups: list[Group] = [replace(each, mask=each.mask & self.selected) for each in contrast.groups(at_risk)]
        self.analysed = len(at_risk.keep(self.groups[0].mask | self.groups[1].mask).people())
        self.estimates: list[tuple[Measure, str]] = [("rd", UNADJUSTED)] if "rd" in self.options.measures else []
        self.estimates += [(each, str(model)) for each in self.options.rate_measures for model in self.options.models]
        self._found: dict[tuple[Key, Measure, str], Finding] = {}

    def headings(self) -> list[Heading]:
        labels = []
        for measure, model in self.estimates:
            named = f": {model_label(self.plan, model)}" if measure != "rd" and len(self.options.models) > 1 else ""
            labels.append(f"{SCALES[measure].label}{named} ({self.options.confidence * 100:g}% CI)")
        labels += [_TESTS[test][1] for test in self.options.tests]
        return [Heading(label=label, span=self.contrast.title) for label in labels]

    def cells(self, item: Item) -> list[tuple[Cell, str]]:
        """Under each of the headings, what is shown and the note on it."""
        findings = [self.finding(item, measure, model) for measure, model in self.estimates]
        cells: list[tuple[Cell, str]] = [(each.shown, each.account) for each in findings]
        for test in self.options.tests:
            statistic, _, method = _TESTS[test]
            p = method(self._counts(item))
            self.sheet.record(item.key.but(comparison=self.contrast.name), **{statistic: p})
            cells.append((numbers("{p}", p), self._independence().strip()))
            if test == "chi-squared":
                self.sheet.follows("Chi-squared tests have no continuity correction, and use the two arms compared.")
        return cells

    def findings(self, item: Item) -> list[Finding]:
        """The risk difference, whether or not the table shows it, and the measures of rates."""
        return [self.finding(item, *each) for each in dict.fromkeys([("rd", UNADJUSTED), *self.estimates])]

    def finding(self, item: Item, measure: Measure, model: str) -> Finding:
        if (item.key, measure, model) not in self._found:
            key = item.key.but(comparison=self.contrast.name, model=model)
            found = self._risk_difference(item, key) if measure == "rd" else self._rates(item, measure, key)
            self._found[item.key, measure, model] = found
        return self._found[item.key, measure, model]

    def plot(self, items: list[Item], ranked: bool) -> Forest:
        plotted = [Plotted(_full_label(item), self.finding(item, "rd", UNADJUSTED)) for item in items]
        if ranked:
            plotted.sort(key=lambda each: -each.finding.interval.value if each.finding.interval else 0)
        sides = tuple(f"More with {group.label}" for group in self.groups)
        return forest_block(self.contrast.title, "rd", plotted).model_copy(update={"favours": sides})

    def _counts(self, item: Item) -> list[tuple[int, int]]:
        return [(each.affected, each.n) for each in (self.events.incidence(item, arm.mask) for arm in self.groups)]

    def _independence(self) -> str:
        return "" if self.sample.table == PARTICIPANTS else " This takes one participant's rows to be independent."

    def _risk_difference(self, item: Item, key: Key) -> Finding:
        reference, treated = self._counts(item)
        if empty := [group.label for group in self.groups if not group.size]:
            estimate, words = None, f"Not estimable: there is no one in {empty[0]}."
            self.sheet.record(key, rd_reason=f"there is no one in {empty[0]}")
        else:
            estimate = ScoreDifference(reference, treated)
            words = f"Unadjusted, with Newcombe's score interval.{self._independence()}"
            self.sheet.record(key, rd_method="newcombe")
        described = (out_of(*reference), out_of(*treated))
        return self._finding(item, "rd", key, estimate, described, words, reference[0] + treated[0])

    def _rates(self, item: Item, measure: Measure, key: Key) -> Finding:
        counts = self.events.each(item.rows)[self.selected].astype(float)
        time = self.events.exposure[self.selected] if self.options.exposure else None
        response = Response(key.variable, item.label, "count", self.sample, counts, time)
        effect = Estimator(self.contrast, response).effect(key.model, measure)
        if effect.frame:
            self.sheet.record(key, **{f"{measure}_method": effect.frame.rung.method})
            self.sheet.follows(FITTERS[effect.frame.rung.method].convention)
        else:
            self.sheet.record(key, **{f"{measure}_reason": effect.reason})
        arms = [self.events.incidence(item, group.mask) for group in self.groups]
        reference, treated = (numbers("{} ({3g})", arm.events, arm.rate) for arm in arms)
        words = account(effect, self.sample) + ("" if self.plan.model(key.model).cluster else self._independence())
        events = arms[0].events + arms[1].events
        finding = self._finding(item, measure, key, effect.estimate, (reference, treated), words, events)
        if effect.frame:
            compared = (self.groups[0].mask | self.groups[1].mask)[self.selected]
            finding.analysed = len(self.sample.keep(effect.frame.kept & compared).people())
        finding.fell_back = bool(effect.estimate and effect.failures)
        return finding

    def _finding(
        self,
        item: Item,
        measure: Measure,
        key: Key,
        estimate: Inference | None,
        described: tuple[Cell, Cell],
        words: str,
        events: int,
    ) -> Finding:
        confidence, (reference, treated) = self.options.confidence, self.groups
        record_estimate(measure, estimate, confidence, key, self.sheet)
        interval = None
        if estimate:
            lower, upper = estimate.limits(confidence)
            interval = Interval(value=estimate.value, lower=finite(lower), upper=finite(upper))
        return Finding(
            variable=key.variable,
            level=key.level,
            comparison=key.comparison,
            measure=measure,
            model=key.model,
            outcome=item.label,
            model_label=model_label(self.plan, key.model),
            comparison_title=self.contrast.title,
            arms=(reference.label, treated.label),
            described=described,
            legend=self.wording.legend if measure == "rd" else self.wording.rate_legend,
            colours=(reference.colour, treated.colour),
            analysed=self.analysed,
            events=events,
            interval=interval,
            pattern=SCALES[measure].pattern,
            confidence=confidence,
            account=words,
        )


def _full_label(item: Item) -> str:
    """Enough to know the line by, away from its place in the table."""
    return f"{item.label} ({item.context})" if item.context else item.label
