"""The main estimates at each meeting, as forest plots, which are their own tables."""

from collections.abc import Iterator
from itertools import pairwise

from analyses.display.blocks import Forest, ForestLine, Table
from analyses.display.dates import short_date
from analyses.estimation.methods import SCALES
from analyses.outputs.comparative.findings import Plotted, forest_block
from analyses.outputs.notes import Notes
from analyses.overview.balance import difference_axis
from analyses.overview.previous import comparable
from analyses.results import Finding, OutputResult, Results


def trends(reports: list[Results]) -> Iterator[Forest]:
    """The last report is the current one. An earlier one counts only where its output meant the same."""
    summary = reports[-1].front[0]
    figure = _figure(summary)
    plotted = figure is not None and all(each.measure == "rd" for each in summary.findings)
    if not plotted:
        yield from _primary(summary, reports)
    if figure:
        yield from _key_outcomes(figure, reports)


def _primary(summary: OutputResult, reports: list[Results]) -> Iterator[Forest]:
    source = next((block.lines[0].link for block in summary.blocks if isinstance(block, Table)), "")
    for finding in summary.findings:
        plotted = [
            Plotted(_when(report), each)
            for report, output in _same(source, reports)
            for each in output.findings
            if _name(each) == _name(finding)
        ]
        if len(plotted) > 1:
            measure = next(name for name in SCALES if name == finding.measure)
            yield forest_block(f"{finding.outcome}, at each cut-off. {finding.comparison_title}", measure, plotted)


def _key_outcomes(figure: Forest, reports: list[Results]) -> Iterator[Forest]:
    lines, notes, heading = [], Notes(), ""
    for line in figure.lines:
        if line.leads:
            heading = f". {line.cells[0]}"
            continue
        own = []
        for report, _ in _same(line.link, reports):
            then = _figure(report.front[0]) if report.front else None
            for was in (each for each in (then.lines if then else []) if each.identity == line.identity):
                marks = {place: notes.mark(then.notes[mark]) for place, mark in was.marks.items() if then}
                own.append(
                    ForestLine(cells=[_when(report), *was.cells[1:]], interval=was.interval, marks=marks, indent=1)
                )
        lines += [ForestLine(cells=[f"{line.cells[0]}{heading}"], link=line.link), *own]
    if any(line.indent and following.indent for line, following in pairwise(lines)):
        axis = difference_axis(lines) if figure.favours else figure.x.model_copy(update={"limits": (0, 1)})
        changes = {"title": "Benefit and harm, at each cut-off", "lines": lines, "notes": notes.by_mark, "x": axis}
        yield figure.model_copy(update=changes)


def _same(name: str, reports: list[Results]) -> list[tuple[Results, OutputResult]]:
    found = [(report, output) for report in reports for output in report.outputs if output.id == name]
    return [(report, output) for report, output in found if comparable(found[-1][1], output)]


def _figure(summary: OutputResult) -> Forest | None:
    return next((block for block in summary.blocks if isinstance(block, Forest)), None)


def _name(finding: Finding) -> tuple[object, ...]:
    return (
        finding.variable,
        finding.level,
        finding.subgroup,
        finding.comparison,
        finding.arms,
        finding.measure,
        finding.model,
    )


def _when(report: Results) -> str:
    return short_date(report.cutoff) if report.cutoff else f"{report.participants:,} participants"
