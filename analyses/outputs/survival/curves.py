"""An outcome's Kaplan-Meier curve in any group, and the lines of a table that sum it up."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from analyses.display.blocks import Cell
from analyses.display.numbers import decimals_for, numbers
from analyses.display.precision import judged_decimals
from analyses.display.ticks import tick_label
from analyses.estimation.response import Response
from analyses.extract.sample import Group
from analyses.methods.fit import Floats, NotEstimable
from analyses.methods.kaplan_meier import KaplanMeier
from analyses.outputs.comparative.analysis import shown
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.variables import Variable
from analyses.results import NOT_ESTIMABLE

Display = Literal["survival", "incidence"]

_UNITS = "(hour|day|week|month|year)s"
_UNIT = re.compile(rf"(?:\(|, |\bin ){_UNITS}\)?$|^{_UNITS}\b(?!.*{_UNITS})", re.IGNORECASE)


@dataclass(frozen=True)
class Curves:
    response: Response
    time: Variable
    display: Display
    confidence: float
    plotted_to: float | None

    @property
    def times(self) -> Floats:
        assert self.response.time is not None
        return self.response.time

    @property
    def interval(self) -> str:
        return f"{self.confidence * 100:g}% CI"

    @property
    def quantity(self) -> str:
        return "Event-free" if self.display == "survival" else "Cumulative incidence"

    def of(self, group: Group) -> KaplanMeier:
        rows = group.mask & self.response.known
        return KaplanMeier(self.times[rows], self.response.values[rows])

    def drawn_to(self, curve: KaplanMeier) -> float:
        return min(curve.end, self.plotted_to or math.inf)

    def displayed(self, curve: KaplanMeier, times: Floats) -> tuple[Floats, Floats, Floats]:
        """The estimate and its limits, as survival or as incidence."""
        survival, lower, upper = curve.at(times, self.confidence)
        return (survival, lower, upper) if self.display == "survival" else (1 - survival, 1 - upper, 1 - lower)

    def cells(self, curve: KaplanMeier, times: Floats) -> list[Cell]:
        return [
            numbers("{1%}", value) if math.isnan(lower) else numbers("{1%} ({1pp} to {1pp})", value, lower, upper)
            for value, lower, upper in zip(*self.displayed(curve, times), strict=True)
        ]

    def moment(self, time: float) -> str:
        """In the unit that the time's label begins or ends with, as in "Months since surgery" or "Stay (days)"."""
        if found := _UNIT.search(self.time.label):
            return f"{tick_label(time)} {(found[1] or found[2]).lower()}{'s' * (time != 1)}"
        return f"time {tick_label(time)}"

    def mean_pattern(self, horizon: float) -> str:
        return f"{{{max(1, decimals_for(horizon, 3))}}}"

    def left_out(self, group: Group) -> dict[str, Cell]:
        """Each row counts under its first reason. Every group has the same lines."""
        lines: dict[str, Cell] = {}
        remaining = np.ones(len(group.mask), dtype=bool)
        for reason, gap in self.response.gaps.items():
            if (gap & remaining).any():
                lines[f"Left out, with {reason}"] = numbers("{}", (gap & remaining & group.mask).sum())
            remaining &= ~gap
        return lines

    def quartiles(self, curve: KaplanMeier, key: Key, sheet: Sheet) -> dict[str, Cell]:
        median, lower, upper = curve.quantile(0.5, self.confidence)
        q1, q3 = (curve.quantile(share, self.confidence)[0] for share in (0.25, 0.75))
        sheet.record(key, median=median, median_lower=lower, median_upper=upper, q1=q1, q3=q3)
        return {
            f"{self.time.label}: median ({self.interval})": self._reached(curve, "{} ({} to {})", median, lower, upper),
            f"{self.time.label}: Q1, Q3": self._reached(curve, "{}, {}", q1, q3),
        }

    def restricted_mean(self, curve: KaplanMeier, horizon: float, key: Key, sheet: Sheet) -> dict[str, Cell]:
        try:
            mean = curve.restricted_mean(horizon)
        except NotEstimable:
            mean = None
        pattern, spread = self.mean_pattern(horizon), mean if mean and mean.error else None
        lower, upper = spread.limits(self.confidence) if spread else (None, None)
        sheet.record(key, restricted_mean=mean.value if mean else None, restricted_mean_se=mean.error if mean else None)
        sheet.record(key, restricted_mean_lower=lower, restricted_mean_upper=upper)
        cell: Cell = f"{NOT_ESTIMABLE}: follow-up is too short" if curve.n else NOT_ESTIMABLE
        if mean:
            cell = shown(spread, pattern, self.confidence) if spread else numbers(pattern, mean.value)
        return {f"Restricted mean to {self.moment(horizon)} ({self.interval})": cell}

    def landmarks(self, curve: KaplanMeier, at: list[float], key: Key, sheet: Sheet) -> dict[str, Cell]:
        times, lines = np.array(at, dtype=float), dict[str, Cell]()
        estimates = {"survival": curve.at(times, self.confidence), self.display: self.displayed(curve, times)}
        for index, (time, at_risk, cell) in enumerate(
            zip(at, curve.at_risk(times), self.cells(curve, times), strict=True)
        ):
            here = key.but(level=f"{time:.15g}")
            sheet.record(here, at_risk=at_risk)
            for name, found in estimates.items():
                value, lower, upper = (each[index] for each in found)
                sheet.record(here, **{name: value, f"{name}_lower": lower, f"{name}_upper": upper})
            lines[f"{self.quantity} at {self.moment(time)} ({self.interval})"] = cell
            lines[f"At risk at {self.moment(time)}"] = numbers("{}", at_risk)
        return lines

    @cached_property
    def _decimals(self) -> int:
        """Unless the plan says, no more than show the longest time to three digits."""
        if self.time.decimals is not None:
            return self.time.decimals
        times = self.times[self.response.known]
        return min(judged_decimals(times), max(1, decimals_for(times.max(initial=0), 3)))

    def _reached(self, curve: KaplanMeier, layout: str, *times: float) -> Cell:
        """A midpoint may need one more decimal than the data."""
        if np.isnan(times).all():
            return "NR" if curve.n else NOT_ESTIMABLE
        known = np.array([time for time in times if not math.isnan(time)])
        decimals = self._decimals + (self._decimals == 0 and bool((known % 1 == 0.5).any()))
        return numbers(layout.format(*("NR" if math.isnan(time) else f"{{{decimals}}}" for time in times)), *known)
