"""Kaplan-Meier and log-log plots."""

from collections.abc import Sequence

import numpy as np

from analyses.display.blocks import Axis, Block, Cell, Chart, Heading, Line, Series, Table, Tally
from analyses.display.numbers import finite, numbers
from analyses.display.ticks import tick_label, within
from analyses.extract.sample import Group
from analyses.methods.fit import Floats
from analyses.methods.kaplan_meier import KaplanMeier
from analyses.outputs.survival.curves import Curves

_STEPS = 300
_TICKS = 7


def kaplan_meier(curves: Curves, groups: Sequence[Group], title: str) -> list[Block]:
    """The figure, then its numbers. Bands for more than two groups would hide the curves."""
    drawn = [(group, curves.of(group)) for group in groups]
    if not (ticks := time_ticks(curves, [curve for _, curve in drawn])):
        return []
    banded, times = len(groups) <= 2, np.array(ticks)
    chart = Chart(
        title=f"Kaplan-Meier plot: {curves.response.label}. {title}",
        x=Axis(title=curves.time.label),
        y=Axis(title=curves.quantity, percent=True, limits=share_limits(curves, [curve for _, curve in drawn])),
        series=[steps(curves, group, curve, banded) for group, curve in drawn if curve.n],
        tallies=[
            Tally(name=group.label, x=ticks, counts=curve.at_risk(times).tolist(), colour=group.colour)
            for group, curve in drawn
        ],
        tallies_title="Number at risk",
        footnotes=[f"Shading is the pointwise {curves.interval}."] * banded,
    )
    columns: list[tuple[Group, str, Sequence[Cell]]] = []
    for group, curve in drawn:
        columns.append((group, "At risk", [numbers("{}", count) for count in curve.at_risk(times)]))
        columns.append((group, f"{curves.quantity} ({curves.interval})", curves.cells(curve, times)))
    return [chart, by_time(f"Kaplan-Meier estimates. {title}", curves, ticks, columns)]


def log_log(curves: Curves, groups: Sequence[Group], title: str) -> list[Block]:
    """Its numbers are those of the Kaplan-Meier plot beside it."""
    series = []
    for group in groups:
        curve = curves.of(group)
        usable = (curve.times > 0) & (curve.survival > 0)
        if usable.any():
            times, heights = curve.times[usable], -np.log(-np.log(curve.survival[usable]))
            kept = _thinned(np.log(times))
            x, y = times[kept].tolist(), rounded(heights[kept])
            series.append(
                Series(mark="steps" if len(x) > 1 else "points", name=group.label, x=x, y=y, colour=group.colour)
            )
    chart = Chart(
        title=f"Log-log plot: {curves.response.label}. {title}",
        x=Axis(title=f"{curves.time.label} (log scale)", scale="log"),
        y=Axis(title="−ln(−ln(proportion event-free))"),
        series=series,
        footnotes=["Proportional hazards give parallel lines, and a Weibull distribution straight ones."],
    )
    return [chart] if series else []


def steps(curves: Curves, group: Group, curve: KaplanMeier, banded: bool) -> Series:
    end = curves.drawn_to(curve)
    events = curve.times[curve.times <= end]
    times = np.unique([0, *events[_thinned(events)], end])
    value, lower, upper = curves.displayed(curve, times)
    start = float(curves.display == "survival")
    # Events at time zero need a point before them to step from.
    lead = [start] * int(value[0] != start)
    lower, upper = (np.append(lead, np.where(np.isnan(limit), value, limit)) for limit in (lower, upper))
    return Series(
        mark="steps",
        name=group.label,
        x=[0.0] * len(lead) + times.tolist(),
        y=rounded(np.append(lead, value)),
        lower=rounded(lower) if banded else [],
        upper=rounded(upper) if banded else [],
        colour=group.colour,
    )


def share_limits(curves: Curves, drawn: Sequence[KaplanMeier]) -> tuple[float, float] | None:
    """Survival has its whole range. Incidence has as much as it needs, from zero."""
    return (0, 1) if curves.display == "survival" or not any(curve.events for curve in drawn) else None


def time_ticks(curves: Curves, drawn: Sequence[KaplanMeier]) -> list[float]:
    """Empty if no one has any follow-up."""
    end = max((curves.drawn_to(curve) for curve in drawn if curve.n), default=0)
    return within(0, end, False, _TICKS) if end else []


def by_time(
    title: str, curves: Curves, times: list[float], columns: Sequence[tuple[Group, str, Sequence[Cell]]]
) -> Table:
    headings = [Heading(label=label, span=group.label) for group, label, _ in columns]
    rows = zip(map(tick_label, times), *(cells for *_, cells in columns), strict=True)
    lines = [Line(cells=list(row)) for row in rows]
    return Table(title=title, columns=[Heading(label=curves.time.label), *headings], lines=lines, folded=True)


def rounded(values: Floats) -> list[float | None]:
    return [finite(value) for value in values.round(5)]


def _thinned(positions: Floats) -> np.ndarray:
    """Of many steps, the first, and the last in each slice of the axis: a slice is about as wide as the line."""
    if len(positions) <= _STEPS:
        return np.arange(len(positions))
    edges = np.linspace(positions[0], positions[-1], _STEPS)
    return np.unique(np.searchsorted(positions, edges, side="right") - 1)
