"""`cace`: the effect of treatment on a binary outcome among those who would comply with it."""

from collections.abc import Iterator

import numpy as np
from pydantic import Field

from analyses.display.blocks import Cell, Heading, Interval, Line, Paragraph, Table
from analyses.display.numbers import ABSENT, finite, numbers, out_of
from analyses.estimation.contrasts import Contrast, contrasts
from analyses.estimation.methods import SCALES
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Group, Sample
from analyses.methods.compliers import Bootstrapped, Compliance, Count, Measure
from analyses.methods.fit import Floats, NotEstimable
from analyses.outputs.kind import Kind
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.references import BooleanColumn, ComparisonName
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import PARTICIPANTS, Address
from analyses.results import NOT_ESTIMABLE, Finding


class Cace(Kind):
    needs_reference = True

    outcome: BooleanColumn
    """The outcome compared."""
    complied: BooleanColumn
    """Whether the participant took the allocated treatment. It is not read in the reference arm."""
    measures: list[Measure] = Field(["rr", "rd"], min_length=1)
    """The risk ratio, the risk difference or both."""
    comparisons: list[ComparisonName] = []
    """The comparisons to make. By default, all of the design's."""
    confidence: float = Field(0.95, ge=0.5, lt=1)
    """The level of the intervals."""
    draws: int = Field(10_000, ge=200, le=1_000_000)
    """How many bootstrap samples are drawn."""
    seed: int = Field(1, ge=0)
    """The same seed gives the same limits."""

    def default_title(self, plan: Plan) -> str:
        return f"Complier average causal effect: {plan.catalogue.variables[Address(PARTICIPANTS, self.outcome)].label}"

    def estimated(self) -> list[str]:
        return list(self.measures)

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        if self.population and plan.populations[self.population].arm != "allocated":
            yield Flaw(
                ("population",), "A complier average causal effect needs the arms as allocated, not as received."
            )

    def build(self, data: Dataset, sheet: Sheet) -> None:
        sample = Sample.of(data, self.population)
        compared = contrasts(sample, self.comparisons)
        if not compared:
            sheet.show(Paragraph(text="A complier average causal effect compares arms, and this report has none."))
        for contrast in compared:
            self._compare(contrast.select(sample), contrast, sheet)

    def _compare(self, sample: Sample, contrast: Contrast, sheet: Sheet) -> None:
        control, treated = groups = contrast.groups(sample)
        values, complied = sample.numbers(self.outcome), sample.numbers(self.complied)
        masks = treated.mask & (complied == 1), treated.mask & (complied == 0), control.mask
        counts = Compliance(*(_count(values[mask]) for mask in masks))
        analysed = counts.treated + counts.control.total
        unrecorded = int(np.isnan(values[control.mask | treated.mask]).sum())
        left_out = {"no outcome": unrecorded, "compliance unknown": control.size + treated.size - unrecorded - analysed}
        who = f"{analysed:,} analysed"
        if reasons := [f"{count:,} with {why}" for why, count in left_out.items() if count]:
            who += f", leaving out {' and '.join(reasons)}"
        key = Key(variable=self.outcome, comparison=contrast.name)
        _record_risks(counts, key, sheet)
        lines, notes = [], []
        for measure in dict.fromkeys(self.measures):
            found, account = self._estimate(counts, measure, key, sheet)
            lines.append(Line(cells=[SCALES[measure].label, _shown(found, measure)]))
            notes.append(f"{SCALES[measure].label}: {account}")
            finding = Finding(
                variable=self.outcome,
                comparison=contrast.name,
                measure=measure,
                outcome=sample.variable(self.outcome).label,
                model_label="Complier average causal effect",
                comparison_title=contrast.title,
                arms=(control.label, treated.label),
                described=(_would_be(counts)[0], out_of(*counts.compliers)),
                legend="Events/compliers (%). In the reference arm, the estimated risk in would-be compliers.",
                colours=(control.colour, treated.colour),
                pattern=SCALES[measure].pattern,
                analysed=analysed,
                events=counts.compliers.events + counts.others.events + counts.control.events,
                interval=Interval(value=found.value, lower=found.lower, upper=finite(found.upper)) if found else None,
                confidence=self.confidence,
                account=f"Compliers against would-be compliers, unadjusted; {who}: {account}",
            )
            sheet.findings.append(finding)
        columns = [Heading(label="Measure"), Heading(label=f"Estimate ({self.confidence * 100:g}% CI)")]
        footnotes = [_assumptions(control, treated), f"Unadjusted; {who}.", *notes]
        sheet.show(
            Table(title=f"Effect among compliers: {contrast.title}", columns=columns, lines=lines, footnotes=footnotes),
            _risks(counts, groups, sample.variable(self.complied).label),
        )

    def _estimate(
        self, counts: Compliance, measure: Measure, key: Key, sheet: Sheet
    ) -> tuple[Bootstrapped | None, str]:
        names = measure, f"{measure}_lower", f"{measure}_upper"
        try:
            found = counts.effect(measure, self.confidence, self.draws, self.seed)
        except NotEstimable as why:
            sheet.record(key, **dict.fromkeys(names), **{f"{measure}_reason": str(why)})
            return None, f"{NOT_ESTIMABLE}, because {why}."
        sheet.record(key, **dict(zip(names, (found.value, found.lower, found.upper), strict=True)))
        sheet.record(key, **{f"{measure}_method": "bootstrap"})
        sheet.record(key, **{f"{measure}_failed_draws": found.failed + found.unbounded})
        fates = {
            "left the would-be compliers no risk, and count as infinite": found.unbounded,
            "gave no estimate, and count as beyond both limits": found.failed,
        }
        failures = "; ".join(f"{count:,} {fate}" for fate, count in fates.items() if count) or "none failed"
        method = f"percentile limits from {self.draws:,} bootstrap draws within arms (seed {self.seed})"
        return found, f"{method}; {failures}."


def _count(values: Floats) -> Count:
    return Count(int(np.nansum(values)), int((~np.isnan(values)).sum()))


def _shown(found: Bootstrapped | None, measure: Measure) -> Cell:
    if found is None:
        return NOT_ESTIMABLE
    one = SCALES[measure].pattern
    if finite(found.upper) is None:
        return numbers(f"{one} ({one} to ∞)", found.value, found.lower)
    return numbers(f"{one} ({one} to {one})", found.value, found.lower, found.upper)


def _assumptions(control: Group, treated: Group) -> str:
    return (
        f"Assumes that the same share of each arm would not comply with {treated.label}; that those people have the "
        f"same risk in either arm; that no one allocated {control.label} received {treated.label}; and that leaving "
        "out those with missing data causes no bias. The data cannot confirm these assumptions."
    )


def _record_risks(counts: Compliance, key: Key, sheet: Sheet) -> None:
    shares = {
        "compliance": (counts.compliers.total, counts.treated),
        "complier_risk": counts.compliers,
        "non_complier_risk": counts.others,
        "would_be_complier_risk": counts.would_be() or (0, 0),
    }
    sheet.record(key, n=counts.treated + counts.control.total)
    for name, (part, whole) in shares.items():
        sheet.record(key, **{name: part / whole if whole and 0 <= part <= whole else None})


def _would_be(counts: Compliance) -> list[Cell]:
    """The control arm's would-be compliers, then its would-be non-compliers."""
    if not (found := counts.would_be()):
        return [ABSENT, ABSENT]
    return [
        numbers("{1}/{1} ({1%})", events, total, events / total) if total and 0 <= events <= total else ABSENT
        for events, total in (found, (counts.control.events - found[0], counts.control.total - found[1]))
    ]


def _risks(counts: Compliance, groups: tuple[Group, Group], complied: str) -> Table:
    control, treated = groups
    everyone = out_of(counts.compliers.events + counts.others.events, counts.treated)
    compliers, others = _would_be(counts)
    return Table(
        title="Events by compliance",
        columns=[Heading(label="Participants"), *(Heading(label=each.label, colour=each.colour) for each in groups)],
        lines=[
            Line(cells=["Compliers", compliers, out_of(*counts.compliers)]),
            Line(cells=["Non-compliers", others, out_of(*counts.others)]),
            Line(cells=["All analysed", out_of(*counts.control), everyone], strong=True),
        ],
        footnotes=[
            f"Events/participants (%). Compliance ({complied}) is observed in {treated.label}, where it is "
            f"{out_of(counts.compliers.total, counts.treated)}. The split of {control.label} is inferred."
        ],
    )
