"""Where one effect stands at this look."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from scipy.special import ndtri

from analyses.estimation.methods import SCALES, Scale
from analyses.methods import sequential
from analyses.plan.models import Measure
from analyses.results import Finding

STANDARD_ERRORS = 3
"""Haybittle and Peto's guideline for proof beyond reasonable doubt."""


@dataclass(frozen=True)
class Monitoring:
    measure: Measure
    unit: Literal["participants", "events"]
    planned: int
    earlier: tuple[int, ...]
    spending: sequential.Spending | None
    alpha: float
    direction: int
    """1 if a higher outcome is better, and -1 if a lower one is."""
    target: float | None
    three_standard_errors: bool = True

    @property
    def has_guidelines(self) -> bool:
        return bool(self.spending) or self.three_standard_errors


@dataclass(frozen=True)
class Look:
    monitoring: Monitoring
    finding: Finding

    @property
    def scale(self) -> Scale:
        return SCALES[self.monitoring.measure]

    @property
    def count(self) -> int | None:
        """None if nothing was estimated, or events are wanted of an outcome that has none to count."""
        if self.finding.interval is None:
            return None
        return self.finding.events if self.monitoring.unit == "events" else self.finding.analysed

    @property
    def information(self) -> float:
        return (self.count or 0) / self.monitoring.planned

    @property
    def z(self) -> float | None:
        """Positive is benefit. A method with no Wald statistic is judged by the normal deviate of its p-value."""
        z, p, interval = self.finding.z, self.finding.p, self.finding.interval
        if z is None and p is not None and interval:
            z = math.copysign(ndtri(max(p, 1e-300) / 2), interval.value - self.scale.ratio)
        return None if z is None else self.monitoring.direction * z

    @property
    def ignored(self) -> list[int]:
        """Supposedly earlier looks that had as much information as this one, or more."""
        return [count for count in self.monitoring.earlier if count >= (self.count or 0)]

    @cached_property
    def boundaries(self) -> dict[int, float]:
        """By count: at the earlier looks, this one, and the final analysis if there were no look between."""
        design = self.monitoring
        if not self.count or not design.spending:
            return {}
        counts = [count for count in design.earlier if count < self.count] + [self.count]
        counts += [design.planned] if self.count < design.planned else []
        found = sequential.boundaries(design.spending, design.alpha, [count / design.planned for count in counts])
        return dict(zip(counts, found, strict=True))

    @property
    def boundary(self) -> float | None:
        return self.boundaries.get(self.count or 0)

    @property
    def alpha_spent(self) -> float | None:
        design = self.monitoring
        if not self.count or not design.spending:
            return None
        return math.exp(sequential.log_spent(design.spending, design.alpha, self.information))

    @property
    def trend(self) -> float | None:
        """The drift, or z expected of a whole trial, if the true effect is the one observed."""
        return self.z / math.sqrt(self.information) if self.z is not None and self.count else None

    @property
    def target_drift(self) -> float | None:
        if self.monitoring.target is None or not (error := self.final_error):
            return None
        return self.monitoring.direction * self._scaled(self.monitoring.target) / error

    @property
    def final_error(self) -> float | None:
        """The standard error projected for the final analysis, on the log scale for a ratio."""
        interval, z = self.finding.interval, self.z
        if interval is None or z is None or (self.scale.ratio and interval.value <= 0):
            return None
        centre = self._scaled(interval.value)
        if abs(z) > 1e-6:
            return abs(centre / z) * math.sqrt(self.information)
        if interval.upper is None:
            return None
        error = (self._scaled(interval.upper) - centre) / float(ndtri((1 + self.finding.confidence) / 2))
        return error * math.sqrt(self.information)

    def power(self, drift: float | None) -> float | None:
        if drift is None or self.z is None or not 0 < self.information < 1:
            return None
        return sequential.conditional_power(self.z, self.information, drift, self.monitoring.alpha)

    def _scaled(self, effect: float) -> float:
        return math.log(effect) if self.scale.ratio else effect
