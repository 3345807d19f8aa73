"""The groups that a descriptive table sets side by side."""

from dataclasses import replace
from typing import NamedTuple

from analyses.display.blocks import Heading
from analyses.extract.sample import Group, Sample


class Panel(NamedTuple):
    """One table's worth of groups, ending with everyone."""

    title: str
    groups: list[Group]


def panels(sample: Sample, *, by_arm: bool = True) -> list[Panel]:
    """One, unless the trial is factorial, whose margins and cells are too many for one page's width."""
    if not by_arm:
        return [Panel("", [_pooled(sample)])]
    cells = [*sample.cells(), sample.overall()]
    if margins := sample.margins():
        return [Panel("By factor", [*margins, sample.overall()]), Panel("By randomised group", cells)]
    return [Panel("", cells)]


def every_group(sample: Sample, *, by_arm: bool = True) -> list[Group]:
    return [*sample.margins(), *sample.cells(), sample.overall()] if by_arm else [_pooled(sample)]


def _pooled(sample: Sample) -> Group:
    """Rows that are all of one arm go under its name, so that no one takes them for the whole trial's."""
    only = [group for group in (*sample.margins(), *sample.cells()) if group.size == len(sample) > 0]
    return replace(only[-1], span="") if only else sample.overall()


def heading(group: Group, *, sized: bool = True) -> Heading:
    return Heading(label=group.label, span=group.span, n=group.size if sized else None, colour=group.colour)
