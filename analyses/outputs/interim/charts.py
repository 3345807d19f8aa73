"""A look's z among the boundaries, and its conditional power against the effect still to come."""

import math

import numpy as np

from analyses.display.blocks import Axis, Chart, Guide, Series
from analyses.outputs.interim.look import STANDARD_ERRORS, Look
from analyses.outputs.interim.wording import SPENDING

# An early O'Brien-Fleming boundary can be in the hundreds, which would flatten the rest of the chart.
_HIGHEST = 8.0
# Places in the palette past those of the usual arms, so that a look is not read as an arm.
_NOW, _TARGET = 4, 6


def of(look: Look) -> list[Chart]:
    return [chart for chart in (_boundaries(look), _power(look)) if chart]


def _boundaries(look: Look) -> Chart | None:
    if not look.count or not look.monitoring.has_guidelines:
        return None
    x = [count / look.monitoring.planned for count in look.boundaries]
    heights = list(look.boundaries.values())
    reach = max(STANDARD_ERRORS, min(max(heights, default=0), _HIGHEST), abs(look.z or 0)) + 1
    series = []
    for side in (1, -1) if (spending := look.monitoring.spending) else ():
        y: list[float | None] = [side * height for height in heights]
        name = f"{SPENDING[str(spending)]} boundary" if side > 0 else ""
        series += [Series(mark="line", x=x, y=y, dashed=True), Series(mark="points", name=name, x=x, y=y)]
    if look.z is not None:
        series.append(Series(mark="points", name="This look", x=[look.information], y=[look.z], colour=_NOW))
    note = "Boundaries apply at the marked looks only, and not along the lines that join them."
    note += " That at 100% supposes no other look before then." if look.information < 1 else ""
    note += " The earliest lie off the scale." if max(heights, default=0) > reach else ""
    benefit = Guide(axis="y", at=STANDARD_ERRORS, label="Benefit: 3 standard errors")
    zero, harm = Guide(axis="y", at=0), Guide(axis="y", at=-STANDARD_ERRORS, label="Harm: 3 standard errors")
    return Chart(
        title="The result against the stopping guidelines",
        x=Axis(
            title=f"Information ({look.monitoring.unit})", percent=True, limits=(0, max(1, look.information) * 1.04)
        ),
        y=Axis(title="z (above 0 is benefit, below is harm)", limits=(-reach, reach)),
        series=series,
        guides=[benefit, zero, harm] if look.monitoring.three_standard_errors else [zero],
        footnotes=[note] if heights else [],
    )


def _power(look: Look) -> Chart | None:
    error, trend, measure = look.final_error, look.trend, look.finding.measure
    if not error or trend is None or look.power(trend) is None:
        return None

    def at(drifts: list[float], name: str = "", colour: int | None = None) -> Series:
        effects = [look.monitoring.direction * drift * error for drift in drifts]
        x = [math.exp(effect) for effect in effects] if look.scale.ratio else effects
        y = [look.power(drift) for drift in drifts]
        return Series(mark="points" if name else "line", name=name, x=x, y=y, colour=colour)

    marked = {"Current trend": (trend, _NOW), "Target effect": (look.target_drift, _TARGET)}
    drifts = [drift for drift, _ in marked.values() if drift is not None]
    curve = np.linspace(min(0, *drifts) - 1, max(3, *drifts) + 1, 81).tolist()
    points = [at([drift], name, colour) for name, (drift, colour) in marked.items() if drift is not None]
    label = "Risk difference" if measure == "rd" else look.scale.label
    return Chart(
        title="Conditional power: the chance of showing benefit at the end",
        x=Axis(
            title=f"{label} in the data still to come",
            scale="log" if look.scale.ratio else "linear",
            percent=measure == "rd",
        ),
        y=Axis(title="Conditional power", percent=True, limits=(0, 1.04)),
        series=[at(curve), *points],
        guides=[Guide(axis="x", at=float(look.scale.ratio), label="No effect")],
    )
