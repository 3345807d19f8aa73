"""A comparison on the absolute scale, whatever scale its output analysed it on."""

import math
from typing import NamedTuple

from analyses.display.blocks import Cell, Chart, Interval, Table
from analyses.display.numbers import Numbers, numbers
from analyses.methods.proportions import limits
from analyses.methods.risk_difference import ScoreDifference
from analyses.overview.choice import Item
from analyses.overview.lookup import findings, recorded
from analyses.results import Finding, OutputResult

_FEWEST_AT_RISK = 10
_UNITS = ("hours", "days", "weeks", "months", "years")
_CRUDE = "Unadjusted, from the counts (Newcombe)"


class Absolute(NamedTuple):
    described: tuple[Cell, Cell]
    interval: Interval | None
    method: str
    landmark: str = ""


class Risk(NamedTuple):
    """One arm's cumulative incidence at a time."""

    at_risk: int
    value: float
    lower: float | None
    upper: float | None

    def reach(self, confidence: float) -> tuple[float, float]:
        """Down and up. A curve still at 0, or already at 1, has no limits, so Wilson's for those at risk stand in."""
        if self.lower is not None and self.upper is not None:
            return self.value - self.lower, self.upper - self.value
        width = limits(0, self.at_risk, confidence, "wilson")[1] if self.at_risk else 1.0
        return width * self.value, width * (1 - self.value)


def absolute(output: OutputResult, item: Item, finding: Finding) -> Absolute:
    """The output's own risk difference if it has one. Otherwise an unadjusted one, which says so."""
    if item.kind == "survival":
        return _at_landmark(output, finding)
    own = next((each for each in findings(output, item, "rd") if each.comparison == finding.comparison), None)
    if own and own.interval:
        return Absolute(own.described, own.interval, own.model_label + " (fallback method)" * own.fell_back)
    described = (own or finding).described
    reference, treated = ((int(cell.values[0] or 0), int(cell.values[1] or 0)) for cell in map(_numbers, described))
    if not (reference[1] and treated[1]):
        return Absolute(described, None, "An arm has no outcomes yet")
    estimate = ScoreDifference(reference, treated)
    lower, upper = estimate.limits(finding.confidence)
    independent = ", taking a participant's records as independent" * ("records" in finding.legend)
    return Absolute(described, Interval(value=estimate.value, lower=lower, upper=upper), _CRUDE + independent)


def _numbers(cell: Cell) -> Numbers:
    assert isinstance(cell, Numbers)
    return cell


def _at_landmark(output: OutputResult, finding: Finding) -> Absolute:
    """The latest time at which each arm has enough at risk, or else the earliest that has an estimate.

    The interval recovers the variances from each curve's own log-log limits (l, u), as Newcombe's does from Wilson's:
    d - hypot(p1 - l1, u0 - p0) to d + hypot(u1 - p1, p0 - l0) (Zou and Donner, Statistics in Medicine 2008).
    """
    landmarks = _planned(output, finding) or _tabulated(output, finding)
    if not landmarks:
        return Absolute(finding.described, None, "Events so far: no landmark has a Kaplan-Meier estimate in both arms")
    enough = [time for time, arms in landmarks.items() if min(arm.at_risk for arm in arms) >= _FEWEST_AT_RISK]
    time = max(enough) if enough else min(landmarks)
    reference, treated = landmarks[time]
    (below_0, above_0), (below_1, above_1) = (arm.reach(finding.confidence) for arm in (reference, treated))
    gap = treated.value - reference.value
    interval = Interval(value=gap, lower=gap - math.hypot(below_1, above_0), upper=gap + math.hypot(above_1, below_0))
    described = (numbers("{1%}", reference.value), numbers("{1%}", treated.value))
    axis = next((block.x.title for block in output.blocks if isinstance(block, Chart)), "")
    method, landmark = "Unadjusted, from Kaplan-Meier estimates", f"by {time:g} {axis[:1].lower()}{axis[1:]}"
    if not axis.lower().startswith(_UNITS):
        method, landmark = method + f" (time: {axis})" * bool(axis), f"by time {time:g}"
    return Absolute(described, interval, method, landmark)


def _planned(output: OutputResult, finding: Finding) -> dict[float, list[Risk]]:
    """At the output's `at` times. A declared comparison keeps its arms' numbers under its own name."""
    rows = [row for row in output.rows if row.statistic == "at_risk" and not row.subgroup]
    names = {row.comparison for row in rows if f"{finding.comparison}: ".startswith(f"{row.comparison}: ")}
    found = {}
    for time in {row.level for row in rows}:
        key = {"variable": finding.variable, "level": time, "comparison": max(names, key=len, default="")}
        arms = [recorded(output, group=arm, **key) for arm in finding.arms]
        if all("survival" in arm for arm in arms):
            statistics = ("survival", "survival_lower", "survival_upper")
            found[float(time)] = [_risk(arm["at_risk"], [*map(arm.get, statistics)], survival=True) for arm in arms]
    return found


def _tabulated(output: OutputResult, finding: Finding) -> dict[float, list[Risk]]:
    """At the times of the table under the comparison's Kaplan-Meier plot."""
    found = {}
    for chart, table in zip(output.blocks, output.blocks[1:], strict=False):
        if not (isinstance(chart, Chart) and isinstance(table, Table) and len(chart.tallies) == 2):
            continue
        if chart.title.endswith(f". {finding.comparison_title}"):
            survival = chart.y.title == "Event-free"
            for time, line in zip(chart.tallies[0].x, table.lines, strict=True):
                cells = [[*_numbers(cell).values, None, None][:3] for cell in line.cells[1:]]
                if time and cells[1][0] is not None and cells[3][0] is not None:
                    found[time] = [_risk(cells[at][0] or 0, cells[at + 1], survival=survival) for at in (0, 2)]
    return found


def _risk(at_risk: float, estimate: list[float | None], *, survival: bool) -> Risk:
    value, lower, upper = estimate
    if survival:
        value, upper, lower = (None if each is None else 1 - each for each in estimate)
    assert value is not None
    return Risk(int(at_risk), value, lower, upper)
