"""Each arm's Kaplan-Meier risk at the times that a `survival` output gives, and the one time to compare them at."""

from collections.abc import Iterable
from typing import NamedTuple

from analyses.display.blocks import Chart, Table
from analyses.methods.proportions import limits
from analyses.overview.lookup import recorded, values_in
from analyses.results import Finding, OutputResult

_FEWEST_AT_RISK = 10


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


def landmark(output: OutputResult, finding: Finding, beside: Iterable[Finding]) -> tuple[float, list[Risk]] | None:
    """The latest time at which every arm has enough at risk, or else the earliest that has an estimate.

    The comparisons `beside` it have a say too, because risks at different times cannot be read against each other.
    """
    if not (own := _risks(output, finding)):
        return None
    every = [own, *filter(None, (_risks(output, each) for each in beside))]
    times = {time: [arm for each in every for arm in each[time]] for time in own if all(time in each for each in every)}
    times = times or own
    enough = [time for time, arms in times.items() if min(arm.at_risk for arm in arms) >= _FEWEST_AT_RISK]
    time = max(enough) if enough else min(times)
    return time, own[time]


def _risks(output: OutputResult, finding: Finding) -> dict[float, list[Risk]]:
    return _planned(output, finding) or _tabulated(output, finding)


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
                cells = [[*values_in(cell), None, None][:3] for cell in line.cells[1:]]
                if time and cells[1][0] is not None and cells[3][0] is not None:
                    found[time] = [_risk(cells[at][0] or 0, cells[at + 1], survival=survival) for at in (0, 2)]
    return found


def _risk(at_risk: float, estimate: list[float | None], *, survival: bool) -> Risk:
    value, lower, upper = estimate
    if survival:
        value, upper, lower = (None if each is None else 1 - each for each in estimate)
    assert value is not None
    return Risk(int(at_risk), value, lower, upper)
