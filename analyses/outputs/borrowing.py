"""`borrowing`: a proportion's posterior, borrowing from earlier studies as far as they agree with this one."""

from collections.abc import Iterator

import numpy as np
from pydantic import Field

from analyses.display.blocks import Axis, Cell, Chart, Guide, Heading, Series, Table
from analyses.display.numbers import numbers
from analyses.extract.dataset import Dataset
from analyses.methods.borrowing import Count, Hyperprior, Jeffreys, Posterior, posterior
from analyses.methods.fit import NotEstimable
from analyses.methods.proportions import Limits
from analyses.outputs.one_sample import Observed, OneSample, lines, percent
from analyses.outputs.sheet import Sheet
from analyses.plan.part import Part
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.results import NOT_ESTIMABLE


class Study(Part):
    events: int = Field(ge=0)
    """How many had the event."""
    n: int = Field(ge=1, le=10**8)
    """How many were studied."""
    label: str = ""
    """The study's name in the report."""


class Prior(Part):
    mean: float = Field(ge=-20, le=20)
    """The mean of the normal prior for the studies' average log odds."""
    variance: float = Field(ge=1e-8, le=1e12)
    """The variance of that prior: not its standard deviation, nor BUGS's precision."""
    shape: float = Field(ge=1e-8, le=1e6)
    """The shape of the inverse-gamma prior for the variance of the log odds between studies."""
    scale: float = Field(ge=1e-12, le=1e6)
    """The scale of that prior, which is the rate of BUGS's gamma prior for the precision."""


class Borrowing(OneSample):
    historical: list[Study] = Field(min_length=1)
    """The earlier studies of the same outcome."""
    prior: Prior
    """The priors of the hierarchical model, on the log odds scale."""

    def default_title(self, plan: Plan) -> str:
        return f"{super().default_title(plan)}, borrowing from earlier studies"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        yield from super().flaws(plan)
        for index, study in enumerate(self.historical):
            if study.events > study.n:
                yield Flaw(("historical", index, "events"), f"{study.events} events are more than `n`, {study.n}.")

    def interval_of(self, events: int, n: int) -> Limits:
        return self._posterior(Count(events, n)).limits(self.confidence)

    def model(self) -> str:
        """The model in words, for a footnote."""
        studies = "; ".join(
            f"{study.events:,}/{study.n:,}" + f" in {study.label}" * bool(study.label) for study in self.historical
        )
        prior = self.prior
        return (
            f"Historical data: {studies}. The studies' log odds are normal, with a mean that has a normal prior "
            f"(mean {prior.mean:g}, variance {prior.variance:g}) and a variance that has an inverse-gamma prior "
            f"(shape {prior.shape:g}, scale {prior.scale:g})."
        )

    def build(self, data: Dataset, sheet: Sheet) -> None:
        sample = self._sample(data)
        observed = [each for name in self.outcomes for each in self._observe(sample, name, sheet)]
        results, charts, reasons = [], [], []
        for each in observed:
            found = None
            try:
                found = self._posterior(each.count)
                charts.append(self._chart(each, found, grouped=bool(sample.factors), small=len(observed) > 1))
            except NotEstimable as reason:
                reasons.append(f"Not estimable: {reason}.")
                sheet.record(each.key, posterior_reason=str(reason))
            results.append((each, self._cells(each, found, sheet)))
        footnotes = [
            self._denominators(sample, observed),
            self.model() + " Each group borrows separately." * bool(sample.factors),
            "CrI, equal-tailed credible interval. Without borrowing, the prior is Jeffreys'. The number borrowed is "
            "m(1 − m)/v − 1 − n, for posterior mean m and variance v; it is negative where conflict with the "
            "historical data adds uncertainty.",
            *dict.fromkeys(reasons),
        ]
        table = Table(columns=self._columns(), lines=lines(sample, results), footnotes=list(filter(None, footnotes)))
        sheet.show(table, *charts)
        sheet.follows(
            "Posteriors come from numerical integration, not simulation. Credible intervals are equal-tailed."
        )

    def _posterior(self, count: Count) -> Posterior:
        if not count.n:
            raise NotEstimable("no outcome is recorded")
        history = [Count(study.events, study.n) for study in self.historical]
        return posterior(count, history, Hyperprior(**self.prior.model_dump()))

    def _columns(self) -> list[Heading]:
        estimate, span = f"Mean ({percent(self.confidence)} CrI)", "With borrowing"
        columns = [Heading(label="Outcome"), Heading(label="Events/total (%)"), Heading(label=estimate, span=span)]
        if self.threshold is not None:
            columns.append(Heading(label=f"CrI excludes {percent(self.threshold)}?", span=span, text=True))
            columns.append(Heading(label=f"Probability {self.direction} {percent(self.threshold)}", span=span))
        borrowed = Heading(label="Number borrowed (% of historical)", span=span)
        return [*columns, borrowed, Heading(label=estimate, span="Without borrowing")]

    def _cells(self, observed: Observed, found: Posterior | None, sheet: Sheet) -> list[Cell]:
        key, count = observed.key, observed.count
        cells = [self._estimate(observed, "posterior", found, sheet)]
        if self.threshold is not None:
            below = float(found.below(self.threshold)) if found else np.nan
            sheet.record(key, probability_below=below, probability_above=1 - below)
            chance = below if self.direction == "below" else 1 - below
            cells.append(self._verdict(key, found.limits(self.confidence) if found else None, sheet))
            cells.append(">0.999" if chance > 0.999 else numbers("{p}", chance))
        borrowed = found.effective_size - count.n if found else np.nan
        share = borrowed / sum(study.n for study in self.historical)
        sheet.record(key, borrowed=borrowed, borrowed_proportion=share)
        cells.append(numbers("{} ({1%})", borrowed, share) if found else "")
        return [*cells, self._estimate(observed, "unborrowed", Jeffreys(count) if count.n else None, sheet)]

    def _estimate(self, observed: Observed, name: str, found: Posterior | Jeffreys | None, sheet: Sheet) -> Cell:
        values = (found.mean, *found.limits(self.confidence)) if found else (None, None, None)
        sheet.record(observed.key, **dict(zip((name, f"{name}_lower", f"{name}_upper"), values, strict=True)))
        return numbers("{1%} ({1pp} to {1pp})", *values) if found else NOT_ESTIMABLE

    def _chart(self, observed: Observed, found: Posterior, grouped: bool, small: bool) -> Chart:
        """Densities are averages over narrow bins, since with no events the density at zero is infinite."""
        curves: dict[str, Posterior | Jeffreys] = {
            "With borrowing": found,
            "Without borrowing": Jeffreys(observed.count),
        }
        marked = [] if self.threshold is None else [self.threshold]
        ends = [limit for curve in curves.values() for limit in curve.limits(0.999)]
        edges = np.linspace(min(ends), max(ends), 201)
        series = [
            Series(
                mark="line",
                name=name,
                x=((edges[1:] + edges[:-1]) / 2).tolist(),
                y=(np.diff(curve.below(edges)) / np.diff(edges)).tolist(),
                colour=observed.group.colour,
                dashed=curve is not found,
            )
            for name, curve in curves.items()
        ]
        return Chart(
            title=f"Posterior: {observed.outcome}" + f", {observed.group.label}" * grouped,
            x=Axis(title="True proportion", percent=True),
            y=Axis(title="Density"),
            series=series,
            guides=[Guide(axis="x", at=at, label=percent(at)) for at in marked],
            small=small,
        )
