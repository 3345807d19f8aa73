"""Benefit and harm together, in one figure on the absolute scale."""

import json
from collections.abc import Mapping
from typing import NamedTuple

from analyses.display.blocks import Axis, Cell, Forest, ForestLine, Heading, Interval
from analyses.display.numbers import out_of, with_limits
from analyses.methods.proportions import limits
from analyses.outputs.notes import Notes
from analyses.overview.absolute import Absolute, absolute
from analyses.overview.choice import Item
from analyses.overview.lookup import absence, count, findings, recorded
from analyses.plan.variables import OVERALL
from analyses.results import NOT_ESTIMABLE, Finding, OutputResult

_BETTER = {"lower": " (fewer is better)", "higher": " (more is better)", "": ""}
_MOST_COMPARISONS = 3
_REACHES = (0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5)


class Plotted(NamedTuple):
    item: Item
    finding: Finding


def differences(items: list[Item], outputs: Mapping[str, OutputResult], room: int) -> Forest | None:
    """At most `room` lines: the last outcomes give way first, and the figure says so."""
    every = [Plotted(item, finding) for item in items for finding in findings(outputs[item.output], item)]
    if not every:
        return None
    titles = list(dict.fromkeys(each.finding.comparison_title for each in every))
    main = ([title for title in titles if ", within " not in title] or titles)[:_MOST_COMPARISONS]
    able = list(dict.fromkeys(each.item for each in every if each.finding.comparison_title in main))
    kept = able[: max(2, room // len(main) - (len(main) > 1))]
    levels, notes, lines = [each.finding.confidence for each in every], Notes(), []
    for title in main:
        own = [each for each in every if each.finding.comparison_title == title and each.item in kept]
        lines += [ForestLine(cells=[title, *own[0].finding.arms, ""], leads=True)] if len(main) > 1 and own else []
        for item, finding in own:
            beside = [each.finding for each in every if each.item == item and each.finding.comparison_title in main]
            lines.append(_line(item, finding, absolute(outputs[item.output], item, finding, beside), levels[0], notes))
    first = next(each.finding for each in every if each.finding.comparison_title == main[0])
    arms, colours = (first.arms, first.colours) if len(main) == 1 else (("Comparator", "Arm"), (None, None))
    side = f"with {arms[1]}" if len(main) == 1 else "than comparator"
    left = [item.label for item in items if item not in kept and not absence(outputs[item.output], item)]
    others = len(titles) - len(main)
    left += [f"{others} other comparison{'s' * (others > 1)}"] * bool(others)
    return Forest(
        title="Benefit and harm",
        columns=[
            Heading(label="Outcome"),
            *(Heading(label=label, colour=colour) for label, colour in zip(arms, colours, strict=True)),
            Heading(label=f"Difference, % points ({levels[0] * 100:g}% CI)"),
        ],
        lines=lines,
        x=difference_axis(lines),
        null=0,
        favours=(f"Fewer {side}", f"More {side}"),
        footnotes=[f"Not plotted here: {'; '.join(left)}."] * bool(left),
        notes=notes.by_mark,
    )


def difference_axis(lines: list[ForestLine]) -> Axis:
    """Even about zero and wide enough for every interval, since a common outcome's is wider than a rare one's."""
    ends = [abs(end or 0) for line in lines if line.interval for end in (line.interval.lower, line.interval.upper)]
    reach = next((each for each in _REACHES if each >= max(ends, default=0)), 1.0)
    return Axis(title="Risk difference, % points", percent=True, limits=(-reach, reach))


def _line(item: Item, finding: Finding, found: Absolute, confidence: float, notes: Notes) -> ForestLine:
    level = f", {finding.confidence * 100:g}% CI" * (finding.confidence != confidence)
    label = f"{item.label} {found.landmark}".strip() + _BETTER[item.better]
    return ForestLine(
        cells=[label, *found.described, _shown(found.interval)],
        interval=found.interval,
        marks={3: notes.mark(f"{found.method}{level}.")},
        link=item.output,
        identity=json.dumps(
            [item.output, item.variable, item.level, finding.comparison, finding.model, found.landmark]
        ),
    )


def risks(items: list[Item], outputs: Mapping[str, OutputResult]) -> Forest | None:
    """For a trial with one arm. An output's own interval is used where it has one."""
    lines, notes = [], Notes()
    for item in items:
        output = outputs[item.output]
        if (found := count(output, item, OVERALL)) is None:
            continue
        own = recorded(output, variable=item.variable, group=OVERALL)
        interval, method = None, "No outcomes yet."
        if found.n:
            ends, method = limits(found.affected, found.n, 0.95, "exact"), "Exact 95% CI."
            if "proportion_lower" in own:
                ends, method = (own["proportion_lower"], own["proportion_upper"]), "The output's own interval."
            method += " Events so far, with no allowance for censoring." * (item.kind == "survival")
            interval = Interval(value=found.affected / found.n, lower=ends[0], upper=ends[1])
        cells = [item.label + _BETTER[item.better], out_of(found.affected, found.n), _shown(interval)]
        identity = json.dumps([item.output, item.variable, item.level])
        marks = {2: notes.mark(method)}
        lines.append(ForestLine(cells=cells, interval=interval, marks=marks, link=item.output, identity=identity))
    columns = [Heading(label=label) for label in ("Outcome", "Events/total (%)", "Risk, % (CI)")]
    axis = Axis(title="Risk, %", percent=True, limits=(0, _ceiling(lines)))
    figure = Forest(title="Benefit and harm", columns=columns, lines=lines, x=axis, null=0, notes=notes.by_mark)
    return figure if lines else None


def _ceiling(lines: list[ForestLine]) -> float:
    highest = max((line.interval.upper or 1 for line in lines if line.interval), default=1)
    return next((top for top in (0.1, 0.25, 0.5) if highest <= top), 1.0)


def _shown(interval: Interval | None) -> Cell:
    return with_limits("{1pp}", interval.value, interval.lower, interval.upper) if interval else NOT_ESTIMABLE
