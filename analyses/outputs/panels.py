"""The groups that a descriptive table sets side by side."""

from typing import NamedTuple

from analyses.display.blocks import Heading
from analyses.extract.sample import Group, Sample


class Panel(NamedTuple):
    """One table's worth of groups, ending with everyone."""

    title: str
    groups: list[Group]


def panels(sample: Sample) -> list[Panel]:
    """One, unless the trial is factorial, whose margins and cells are too many for one page's width."""
    cells = [*sample.cells(), sample.overall()]
    if margins := sample.margins():
        return [Panel("By factor", [*margins, sample.overall()]), Panel("By randomised group", cells)]
    return [Panel("", cells)]


def every_group(sample: Sample) -> list[Group]:
    return [*sample.margins(), *sample.cells(), sample.overall()]


def heading(group: Group, *, sized: bool = True) -> Heading:
    return Heading(label=group.label, span=group.span, n=group.size if sized else None, colour=group.colour)
