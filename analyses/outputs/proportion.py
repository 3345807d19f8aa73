"""`proportion`: how often an event happened in each group, with confidence limits, against an optional threshold."""

from analyses.display.blocks import Cell, Heading, Table
from analyses.display.numbers import numbers
from analyses.extract.dataset import Dataset
from analyses.methods.proportions import Interval, Limits, binomial_tail, limits
from analyses.outputs.one_sample import Observed, OneSample, lines, percent
from analyses.outputs.sheet import Sheet
from analyses.results import NOT_ESTIMABLE

INTERVALS = {"exact": "exact (Clopper–Pearson)", "wilson": "Wilson score"}


class Proportion(OneSample):
    interval: Interval = "exact"
    """`exact` (Clopper and Pearson's), or `wilson` (the score interval, with no continuity correction)."""

    def interval_of(self, events: int, n: int) -> Limits:
        return limits(events, n, self.confidence, self.interval)

    def build(self, data: Dataset, sheet: Sheet) -> None:
        sample = self._sample(data)
        observed = [each for name in self.outcomes for each in self._observe(sample, name, sheet)]
        results = [(each, self._cells(each, sheet)) for each in observed]
        columns = [Heading(label=label) for label in ("Outcome", "Events/total (%)", f"{percent(self.confidence)} CI")]
        method = f"CI, two-sided {INTERVALS[self.interval]} confidence interval."
        if self.threshold is not None:
            threshold = percent(self.threshold)
            columns += [Heading(label=f"CI excludes {threshold}?", text=True), Heading(label="One-sided p")]
            method += f" p is from the exact binomial test for a proportion {self.direction} {threshold}."
        if not all(each.count.n for each in observed):
            method += " An interval is not estimable where no outcome is recorded."
        footnotes = [note for note in (self._denominators(sample, observed), method) if note]
        sheet.show(Table(columns=columns, lines=lines(sample, results), footnotes=footnotes))
        sheet.follows("Percentages are of those with data.")
        if self.interval == "wilson":
            sheet.follows("Wilson intervals have no continuity correction.")

    def _cells(self, observed: Observed, sheet: Sheet) -> list[Cell]:
        key, (events, n) = observed.key, observed.count
        interval = self.interval_of(events, n) if n else None
        lower, upper = interval or (None, None)
        sheet.record(key, proportion_lower=lower, proportion_upper=upper)
        cells: list[Cell] = [numbers("{1%} to {1%}", lower, upper) if interval else NOT_ESTIMABLE]
        if self.threshold is None:
            return cells
        p = binomial_tail(events, n, self.threshold, self.direction) if n else None
        sheet.record(key, proportion_p=p)
        return [*cells, self._verdict(key, interval, sheet), numbers("{p}", p)]
