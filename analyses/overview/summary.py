"""The first page of a report by arm."""

from collections.abc import Mapping

from analyses.display.blocks import Block, Cell, Heading, Line, Paragraph, Table
from analyses.display.numbers import ABSENT, numbers, out_of
from analyses.overview import balance, progress
from analyses.overview.cautions import cautions
from analyses.overview.choice import RISKS, Item, choose
from analyses.overview.cutoff import SUMMARY, cutoff_paragraph
from analyses.overview.lookup import Count, absence, count, findings
from analyses.overview.primary import other_effects, primary_blocks
from analyses.plan.schema import Plan
from analyses.plan.variables import OVERALL
from analyses.results import OutputResult, Results

SERIOUS = "Deaths and serious events"
_LINES = 16
"""How many lines the tables and the figure can have between them, on one A4 page."""


def summary(plan: Plan, results: Results, arms: list[Heading]) -> OutputResult:
    """`arms` are the randomised groups, as the view names them."""
    choice, outputs = choose(plan), {output.id: output for output in results.outputs}
    groups = arms or [Heading(label=OVERALL)]
    keys = list(dict.fromkeys([*filter(None, [choice.primary]), *choice.outcomes]))
    lacking = {item: why for item in [*keys, *choice.serious] if (why := absence(outputs[item.output], item))}
    primary = choice.primary if choice.primary not in lacking else None
    above = primary_blocks(plan, primary, outputs, groups) if primary else []
    below = other_effects([item for item in choice.outcomes if item.kind not in RISKS], outputs)
    below += _serious([item for item in choice.serious if item not in lacking], outputs, groups)
    if not choice.serious:
        below.append(Paragraph(text="The plan names no count of deaths or serious events for this page."))
    room = _LINES - sum(len(block.lines) for block in [*above, *below] if isinstance(block, Table))
    plotted = [item for item in keys if item.kind in RISKS and item not in lacking]
    figure = balance.differences(plotted, outputs, room) if arms else balance.risks(plotted, outputs)
    blocks: list[Block] = [cutoff_paragraph(results.cutoff), progress.recruitment(results)]
    blocks += [*progress.follow_up(plan, results), *above, *filter(None, [figure]), *below]
    blocks += [*_lacking(lacking, results), *cautions(results, [*keys, *choice.serious])]
    main = findings(outputs[primary.output], primary) if primary else []
    return OutputResult(
        id=SUMMARY, number="", kind="overview", title="Summary", population="", rows=[], blocks=blocks, findings=main
    )


def _serious(items: list[Item], outputs: Mapping[str, OutputResult], groups: list[Heading]) -> list[Block]:
    counts = {item: [count(outputs[item.output], item, group.label) for group in groups] for item in items}
    lines = [Line(cells=[item.label, *map(_cell, own)], link=item.output) for item, own in counts.items()]
    repeats = any(each and (each.events or 0) > each.affected for own in counts.values() for each in own)
    note = "Number affected/total (%), in each output's own population." + " [Events], where more." * repeats
    return [Table(title=SERIOUS, columns=[Heading(label=""), *groups], lines=lines, footnotes=[note])] if lines else []


def _cell(found: Count | None) -> Cell:
    if found is None:
        return ABSENT
    cell = out_of(found.affected, found.n)
    return numbers(cell.pattern + " [{}]", *cell.values, found.events) if (found.events or 0) > found.affected else cell


def _lacking(lacking: dict[Item, str], results: Results) -> list[Block]:
    blocks: list[Block] = []
    for why in dict.fromkeys(lacking.values()):
        own = [item for item in lacking if lacking[item] == why]
        labels = "; ".join(dict.fromkeys(item.label for item in own))
        text = f"{why.capitalize()} in the {results.view} report: {labels}."
        blocks.append(Paragraph(text=text, caution=True, link=own[0].output))
    return blocks
