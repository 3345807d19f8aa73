"""`populations`: how many are in each analysis population, and why the others are not."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from analyses.blinding import View
from analyses.display.blocks import Heading, Line, Paragraph, Table
from analyses.display.numbers import numbers, share
from analyses.extract.dataset import Dataset, Mask
from analyses.extract.sample import Group, Sample
from analyses.outputs.kind import Kind
from analyses.outputs.panels import every_group, heading, panels
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.part import Part, shorthand
from analyses.plan.references import Condition, Keep, PopulationName
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import OVERALL

UNEXPLAINED = "None of these reasons"


class Counted(Part):
    population: PopulationName
    """The population to count."""
    reasons: Annotated[dict[str, Condition], Keep.ANY] = {}
    """Each reason for exclusion, and who it applies to. A participant counts under all that apply."""
    within: PopulationName | None = None
    """The population that it is drawn from, so that those already outside that one are not counted again."""
    open: bool = True
    """`false` leaves it out of the open report."""


@dataclass(frozen=True)
class Membership:
    """Masks over the output's participants, as allocated."""

    name: str
    label: str
    included: Mask
    excluded: Mask
    reasons: dict[str, Mask]
    analysed: dict[str, int]
    """The size of each group as the population's analyses have it, which may be as received."""
    other_arm: str
    """How the population is analysed, if that is not how the table is grouped."""


class Populations(Kind):
    populations: Annotated[list[Annotated[Counted, shorthand("population")]], Keep.SOME] = Field(min_length=1)
    """The populations, in order: each a name, or a mapping with its reasons for exclusion."""

    def default_title(self, plan: Plan) -> str:
        return "Analysis populations"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        for index, each in enumerate(self.populations):
            if each.population in [other.population for other in self.populations[:index]]:
                yield Flaw(("populations", index), f"'{each.population}' is listed twice.")
            if UNEXPLAINED in each.reasons:
                yield Flaw(("populations", index, "reasons"), f"The label '{UNEXPLAINED}' is already taken.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        people = Sample.of(data, self.population)
        shown = [each for each in self.populations if data.view is not View.OPEN or each.open]
        found = [_membership(each, people) for each in shown]
        notes = ["Percentages are of those in the population or excluded from it."]
        if any(each.reasons for each in shown):
            notes.append("A participant counts under every reason that applies, so the reasons may overlap.")
        for place, (title, groups) in enumerate(panels(people)):
            lines = [line for each in found for line in _lines(each, groups, sheet)]
            columns = [Heading(label=""), *map(heading, groups)]
            sheet.show(Table(title=title, columns=columns, lines=lines, footnotes=[" ".join(notes)], folded=place > 0))
        for each, membership in zip(shown, found, strict=True):
            _show_conflicts(each, membership, people, sheet)


def _inside(people: Sample, population: str | None) -> Mask:
    return np.isin(people.rows, Sample.of(people.data, population).rows)


def _membership(counted: Counted, people: Sample) -> Membership:
    populations, name = people.data.plan.populations, counted.population
    eligible, inside = _inside(people, counted.within), _inside(people, name)
    included, excluded = eligible & inside, eligible & ~inside
    reasons = {label: excluded & people.meets(condition) for label, condition in counted.reasons.items()}
    if reasons:
        reasons[UNEXPLAINED] = excluded & ~np.any(list(reasons.values()), axis=0)
    members = Sample(people.data, people.table, people.rows[included], populations[name].arm)
    within = f" (within {populations[counted.within].label or counted.within})" if counted.within else ""
    return Membership(
        name=name,
        label=(populations[name].label or name) + within,
        included=included,
        excluded=excluded,
        reasons=reasons,
        analysed={group.label: group.size for group in every_group(members)},
        other_arm=members.arm if members.factors and members.arm != people.arm else "",
    )


def _lines(found: Membership, groups: list[Group], sheet: Sheet) -> list[Line]:
    def counts(mask: Mask) -> list[int]:
        return [int(mask[group.mask].sum()) for group in groups]

    included, excluded, totals = counts(found.included), counts(found.excluded), counts(found.included | found.excluded)
    keys = [Key(found.name, group=group.label) for group in groups]
    for key, inside, outside, total in zip(keys, included, excluded, totals, strict=True):
        proportion = inside / total if total else None
        sheet.record(key, n=found.analysed[key.group], included=inside, excluded=outside, proportion=proportion)
    lines = [Line(cells=[found.label, *map(share, included, totals)], leads=True)]
    if found.other_arm:
        sizes = [numbers("{}", found.analysed[group.label]) for group in groups]
        lines.append(Line(cells=[f"Analysed as {found.other_arm}", *sizes], indent=1))
    if any(excluded) or found.reasons:
        lines.append(Line(cells=["Excluded", *map(share, excluded, totals)], indent=1))
    for label, mask in found.reasons.items():
        for key, count in zip(keys, counts(mask), strict=True):
            if label == UNEXPLAINED:
                sheet.record(key, unexplained=count)
            else:
                sheet.record(key.but(level=label), excluded=count)
        if label != UNEXPLAINED or mask.any():
            lines.append(Line(cells=[label, *map(share, counts(mask), totals)], indent=2))
    return lines


def _show_conflicts(counted: Counted, found: Membership, people: Sample, sheet: Sheet) -> None:
    """The reasons do not define the population, so the two can disagree."""
    for label, condition in counted.reasons.items():
        if count := int((found.included & people.meets(condition)).sum()):
            sheet.record(Key(found.name, level=label, group=OVERALL), included=count)
            text = f"{found.label}: includes {count:,} to whom the reason for exclusion “{label}” applies."
            sheet.show(Paragraph(text=text, caution=True))
    if counted.within and (count := int((_inside(people, found.name) & ~found.included).sum())):
        text = f"{found.label}: {count:,} more are in the first of these but not the second, and are not counted here."
        sheet.show(Paragraph(text=text, caution=True))
