"""The primary result against any boundary, and the key outcomes that are no risks and so cannot be plotted."""

from collections.abc import Mapping

from analyses.display.blocks import Block, Cell, Heading, Line, Paragraph, Table
from analyses.display.numbers import numbers, out_of
from analyses.estimation.methods import SCALES
from analyses.outputs.interim import Interim
from analyses.overview.choice import Item
from analyses.overview.lookup import count, findings, recorded
from analyses.plan.schema import Plan
from analyses.results import NOT_ESTIMABLE, Finding, OutputResult

_MOST_LINES = 5
_LABELS: dict[str, str] = {measure: scale.label for measure, scale in SCALES.items()}


def primary_blocks(plan: Plan, item: Item, outputs: Mapping[str, OutputResult], groups: list[Heading]) -> list[Block]:
    output = outputs[item.output]
    if not (found := findings(output, item)):
        return _one_sample(plan, item, output, groups)
    looks = [entry.output for entry in plan.entries() if isinstance(entry.output, Interim)]
    looks = [look for look in looks if look.of.output == item.output]
    lines, verdicts = [], []
    monitored = [each for look in looks for each in look.of.among(output.findings)]
    main = [each for each in found if each in monitored or ", within " not in each.comparison_title]
    for finding in (main or found)[:_MOST_LINES]:
        look = next((look for look in looks if finding in look.of.among(output.findings)), None)
        verdicts.append(_against_boundary(outputs[look.id], finding) if look else ["", ""])
        lines.append(Line(cells=[finding.comparison_title, finding.shown, numbers("{p}", finding.p)], link=item.output))
    first = found[0]
    columns = [Heading(label=label) for label in ("Comparison", f"{_measure(first)} ({_level(first)})", "p")]
    if all(each.p is None for each in found):
        columns, lines = columns[:2], [line.model_copy(update={"cells": line.cells[:2]}) for line in lines]
    if any(verdict for _, verdict in verdicts):
        columns += [Heading(label="z (boundary)"), Heading(label="Stopping guideline", text=True)]
        for line, cells in zip(lines, verdicts, strict=True):
            line.cells += cells
    more = len(found) - len(lines)
    title = f"Primary outcome: {first.outcome if first.level and not item.level else item.label}"
    note = f"{first.model_label}. {output.population}." + f" Further comparisons in {output.number}: {more}." * bool(
        more
    )
    blocks: list[Block] = [Table(title=title, columns=columns, lines=lines, footnotes=[note])]
    if looks:
        shown = outputs[looks[0].id]
        text = "Boundaries are guidelines, not rules. A positive z is benefit."
        blocks.append(
            Paragraph(text=f"Stopping boundaries: {shown.withheld}" if shown.withheld else text, link=shown.id)
        )
    return blocks


def other_effects(items: list[Item], outputs: Mapping[str, OutputResult]) -> list[Block]:
    lines = [
        Line(
            cells=[
                each.outcome,
                each.comparison_title,
                f"{_measure(each)} ({_level(each)}): {each.model_label}",
                each.shown,
            ],
            link=item.output,
        )
        for item in items
        for each in findings(outputs[item.output], item)
    ]
    columns = [
        *(Heading(label=label, text=True) for label in ("Outcome", "Comparison", "Measure")),
        Heading(label="Estimate"),
    ]
    more = [f"Estimates not shown here: {len(lines) - _MOST_LINES}."] * (len(lines) > _MOST_LINES)
    return (
        [Table(title="Other key outcomes", columns=columns, lines=lines[:_MOST_LINES], footnotes=more)] if lines else []
    )


def _measure(finding: Finding) -> str:
    return _LABELS[finding.measure]


def _level(finding: Finding) -> str:
    return f"{finding.confidence * 100:g}% CI"


def _against_boundary(look: OutputResult, finding: Finding) -> list[Cell]:
    if look.withheld:
        return ["", ""]
    own = recorded(look, variable=finding.variable, level=finding.level, comparison=finding.comparison)
    if (z := own.get("z")) is None or not own.get("information"):
        return [NOT_ESTIMABLE, "None applies yet"]
    boundary, guideline, side = own.get("boundary"), own.get("guideline"), "benefit" if z > 0 else "harm"
    if boundary is None and guideline is None:
        return [numbers("{2}", z), "None in the plan"]
    verdict = "Not crossed"
    if boundary is not None and abs(z) >= boundary:
        verdict = f"Crossed for {side}"
    elif guideline is not None and abs(z) >= guideline:
        verdict = f"{'Not crossed, but three' if boundary else 'Three'} standard errors reached for {side}"
    information = numbers("{0%}", own["information"])
    return [numbers("{2} (±{2})", z, boundary or guideline), f"{verdict}, at {information} information"]


def _one_sample(plan: Plan, item: Item, output: OutputResult, groups: list[Heading]) -> list[Block]:
    """Each group's own risk, against the output's threshold if it has one."""
    lines, threshold = (
        [],
        getattr(plan.output(item.output), "threshold", None) if item.kind != "adverse_events" else None,
    )
    for group in groups:
        if (found := count(output, item, group.label)) is None or item.kind not in ("proportion", "borrowing"):
            continue
        own = recorded(output, variable=item.variable, group=group.label)
        name = "proportion" if item.kind == "proportion" else "posterior"
        lower, upper = own.get(f"{name}_lower"), own.get(f"{name}_upper")
        interval = NOT_ESTIMABLE if lower is None else numbers("{1%} to {1%}", lower, upper)
        cells: list[Cell] = [group.label, out_of(found.affected, found.n), interval]
        key = (item.variable, group.label, "verdict")
        lies = next((row.value for row in output.rows if (row.variable, row.group, row.statistic) == key), "")
        cells += [{"below": "Yes, below", "above": "Yes, above", "includes": "No"}.get(str(lies), "")] * bool(threshold)
        lines.append(Line(cells=cells, link=item.output))
    if not lines:
        return [Paragraph(text=f"Primary outcome: {item.label}. No arms are compared.", link=item.output)]
    level = f"{getattr(plan.output(item.output), 'confidence', 0.95) * 100:g}%"
    labels = ["Group", "Events/total (%)", f"{level} {'CI' if item.kind == 'proportion' else 'credible interval'}"]
    columns = [Heading(label=label) for label in labels]
    columns += [Heading(label=f"Excludes {threshold * 100:.10g}%?", text=True)] if threshold else []
    return [
        Table(title=f"Primary outcome: {item.label}", columns=columns, lines=lines, footnotes=[f"{output.population}."])
    ]
