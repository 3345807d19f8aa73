"""The flow of participants through the trial, as a CONSORT diagram and as tables."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated

from pydantic import Field, field_validator

from analyses.display.blocks import Paragraph
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Sample
from analyses.outputs.consort.diagram import diagram
from analyses.outputs.consort.passage import Passage, follow
from analyses.outputs.consort.steps import Step, split_of, step_flaws
from analyses.outputs.consort.tables import flow_table, site_tables
from analyses.outputs.consort.tally import Count, arm_scope, everyone, site_scopes, tally
from analyses.outputs.kind import Kind
from analyses.outputs.panels import heading, panels
from analyses.outputs.sheet import Key, Sheet
from analyses.outputs.sites import site_heading
from analyses.plan.references import Keep
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import OVERALL

_STATISTICS = {"step": "n", "side": "n", "left": "left", "ongoing": "ongoing"}


class Consort(Kind):
    steps: Annotated[list[Step], Keep.LEADING] = Field(min_length=1)
    """The steps, in order. Each is a subset of the one before."""
    by_site: bool = True
    """Whether to count each site too, with the arms pooled."""
    by_margin: bool = False
    """In a factorial trial, whether to draw a diagram for each factor too."""

    @field_validator("steps")
    @classmethod
    def _closed_onwards(cls, steps: list[Step]) -> list[Step]:
        """A step depends on all before it, so it cannot be more open than they are."""
        first = next((index for index, step in enumerate(steps) if not step.open), len(steps))
        return steps[:first] + [step.model_copy(update={"open": False}) for step in steps[first:]]

    def default_title(self, plan: Plan) -> str:
        return "Flow of participants"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        return step_flaws(self.steps, plan)

    def build(self, data: Dataset, sheet: Sheet) -> None:
        passages = follow(data, self.steps, self.population)
        sample, split = Sample.of(data, self.population), split_of(self.steps)
        overall = tally(passages, everyone(data))
        groups = sample.margins() + sample.cells() if split < len(passages) else []
        tallies = {group.label: tally(passages, arm_scope(sample, group), split) for group in groups}
        tallies[OVERALL] = overall
        for label, counts in tallies.items():
            _record(sheet, Key(group=label), counts)

        arms = [(cell, tallies[cell.label]) for cell in sample.cells() if groups]
        notes = ["Later steps are in the closed report only."] if len(passages) < len(self.steps) else []
        sheet.show(*_cautions(passages), diagram(overall, arms, split).model_copy(update={"footnotes": notes}))
        for factor in sample.factors if self.by_margin and groups and sample.margins() else []:
            margin = sample.margin(factor)
            drawn = diagram(overall, [(arm, tallies[arm.label]) for arm in margin], split)
            sheet.show(drawn.model_copy(update={"title": f"By factor: {margin[0].span}"}))
        for title, shown in panels(sample) if groups else [("", [sample.overall()])]:
            headings = [heading(group, sized=False) for group in shown]
            table = flow_table(title or "The flow as a table", headings, [tallies[each.label] for each in shown])
            # The diagram has these numbers, except for a factorial trial's margins.
            table.folded = not any(group.label == margin.label for group in shown for margin in sample.margins())
            sheet.show(table)
        if self.by_site:
            _by_site(data, sheet, passages, overall)


def _by_site(data: Dataset, sheet: Sheet, passages: list[Passage], overall: list[Count]) -> None:
    sites = {site: tally(passages, scope) for site, scope in site_scopes(data, passages).items()}
    for site, counts in sites.items():
        _record(sheet, Key(subgroup=site.subgroup, group=OVERALL), counts)
    if sites:
        labelled = [(site.label, counts) for site, counts in sites.items()]
        sheet.show(*site_tables(site_heading(data.plan), labelled, overall))


def _record(sheet: Sheet, group: Key, counts: list[Count]) -> None:
    for count in counts:
        if count.n is None:
            continue
        key, statistic = group.but(variable=count.id), _STATISTICS[count.role]
        sheet.record(key, **{statistic: count.n})
        for level, n in count.reasons.items():
            sheet.record(key.but(level=level), **{statistic: n})
        if count.unexplained is not None:
            sheet.record(key, unexplained=count.unexplained)


def _cautions(passages: list[Passage]) -> Iterator[Paragraph]:
    for before, passage in pairwise(passages):
        earlier, later = before.reached, passage.reached
        if later.mask.sum() > earlier.mask.sum():
            text = (
                f"“{later.label}” counts {later.mask.sum():,}, but “{earlier.label}” only {earlier.mask.sum():,}: "
                f"the table “{earlier.table}” may be incomplete."
            )
            yield Paragraph(text=text, caution=True)
        if passage.ongoing and passage.doubtful:
            text = (
                f"A reason for leaving is recorded for {passage.doubtful:,} of those counted as "
                f"“{passage.ongoing.label}” before “{later.label}”."
            )
            yield Paragraph(text=text, caution=True)
