"""Draws findings as a forest plot."""

from collections.abc import Sequence
from typing import NamedTuple

from analyses.display.blocks import Axis, Cell, Forest, ForestLine, Heading
from analyses.display.numbers import numbers
from analyses.estimation.methods import SCALES
from analyses.outputs.notes import Notes
from analyses.plan.models import Measure
from analyses.results import Finding


class Plotted(NamedTuple):
    label: str
    finding: Finding
    shown: Cell
    """The estimate and its interval, as text."""
    heading: str = ""
    """Neighbours with the same heading stand under it, beside their interaction's p-value."""
    heading_note: str = ""


def forest_block(title: str, measure: Measure, plotted: Sequence[Plotted], footnotes: list[str]) -> Forest:
    scale, first, notes = SCALES[measure], plotted[0].finding, Notes()
    tested = any(each.finding.interaction_p is not None for each in plotted)
    columns = [Heading(label=""), *(Heading(label=arm) for arm in first.arms)]
    columns.append(Heading(label=f"{scale.label} ({first.confidence * 100:g}% CI)"))
    columns += [Heading(label="Interaction p")] * tested
    lines, heading = [], ""
    for each in plotted:
        if each.heading and each.heading != heading:
            p: list[Cell] = [numbers("{p}", each.finding.interaction_p)] * tested
            marks = {4 * tested: notes.mark(each.heading_note)} if each.heading_note else {}
            lines.append(ForestLine(cells=[each.heading, "", "", "", *p], leads=True, marks=marks))
        heading = each.heading
        lines.append(
            ForestLine(
                cells=[each.label, *each.finding.described, each.shown, *[""] * tested],
                indent=int(bool(heading)),
                marks={3: notes.mark(each.finding.account)},
                interval=each.finding.interval,
            )
        )
    axis = Axis(title=scale.label, scale="log" if scale.ratio else "linear", percent=measure == "rd")
    return Forest(
        title=title,
        columns=columns,
        lines=lines,
        x=axis,
        null=int(scale.ratio),
        footnotes=footnotes,
        notes=notes.by_mark,
    )
