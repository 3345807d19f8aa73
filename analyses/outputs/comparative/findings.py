"""Draws findings as a forest plot."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from analyses.display.blocks import Axis, Cell, Forest, ForestLine, Heading
from analyses.display.numbers import numbers
from analyses.estimation.methods import SCALES
from analyses.outputs.notes import Notes
from analyses.plan.models import Measure
from analyses.results import Finding


class Plotted(NamedTuple):
    label: str
    finding: Finding
    heading: str = ""
    """Neighbours with the same heading stand under it, beside their interaction's p-value."""
    source: str = ""
    """Where it comes from, in a plot that gathers several outputs."""
    account: str = ""
    """In place of the finding's own."""


Benefit = Literal["lower", "higher"]
"""Which values of a measure favour the arm over its reference."""

_ESTIMATE, _INTERACTION = 3, 4
"""Their columns."""


def forest_block(title: str, measure: Measure, plotted: Sequence[Plotted], benefit: Benefit | None = None) -> Forest:
    """Every finding compares the same two arms."""
    scale, arms, notes = SCALES[measure], plotted[0].finding.arms, Notes()
    tested = any(each.finding.interaction_p is not None for each in plotted)
    divided = any(each.heading for each in plotted)
    intervals = {_interval(each.finding) for each in plotted}
    legends = {each.finding.legend for each in plotted}
    colours = plotted[0].finding.colours
    columns = [
        Heading(label=""),
        *(Heading(label=arm, colour=colour) for arm, colour in zip(arms, colours, strict=True)),
    ]
    columns.append(Heading(label=f"{scale.label} ({min(intervals) if len(intervals) == 1 else 'CI'})"))
    columns += [Heading(label="p for interaction")] * tested
    lines, heading = [], ""
    for each in plotted:
        finding = each.finding
        if each.heading and each.heading != heading:
            lines.append(_heading(each, tested, notes))
        heading = each.heading
        label = each.label if len(intervals) == 1 else f"{each.label} ({_interval(finding)})"
        note = [each.account or finding.account, each.source, finding.legend * (len(legends) > 1)]
        lines.append(
            ForestLine(
                cells=[label, *finding.described, finding.shown, *[""] * tested],
                indent=int(bool(heading)),
                strong=divided and not heading,
                marks={_ESTIMATE: notes.mark(" ".join(filter(None, note)))},
                interval=finding.interval,
            )
        )
    reference, other = (f"Favours {arm}" for arm in arms)
    return Forest(
        title=title,
        columns=columns,
        lines=lines,
        x=Axis(title=scale.label, scale="log" if scale.ratio else "linear", percent=measure == "rd"),
        null=int(scale.ratio),
        favours={"lower": (other, reference), "higher": (reference, other), None: None}[benefit],
        footnotes=list(legends) if len(legends) == 1 else [],
        notes=notes.by_mark,
    )


def _interval(finding: Finding) -> str:
    return f"{finding.confidence * 100:g}% CI"


def _heading(first: Plotted, tested: bool, notes: Notes) -> ForestLine:
    cells: list[Cell] = [first.heading]
    if tested:
        cells += ["", "", "", numbers("{p}", first.finding.interaction_p)]
    marks = {_INTERACTION if tested else 0: notes.mark(note)} if (note := first.finding.interaction_note) else {}
    return ForestLine(cells=cells, leads=True, marks=marks)
