"""How many events among missing outcomes it would take to change what a risk ratio concludes."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from analyses.methods.estimates import Estimate


class Outcomes(NamedTuple):
    """One arm's binary outcomes."""

    events: int
    recorded: int
    missing: int

    @property
    def base_events(self) -> int:
        """The events among the missing if they had the risk of the recorded. Halves round up."""
        return (2 * self.missing * self.events + self.recorded) // (2 * self.recorded) if self.recorded else 0

    def filled(self, events: int) -> "Outcomes":
        """With so many of the missing as events, and the rest as non-events."""
        return Outcomes(self.events + events, self.recorded + self.missing, 0)


@dataclass(frozen=True)
class Scenario:
    ratios: dict[int, Estimate | None]
    """For each number of events among the missing, from the base case to all of them."""
    tipping_events: int | None


def risk_ratio(reference: Outcomes, other: Outcomes) -> Estimate | None:
    """The unadjusted log-binomial fit, or None if a risk is 0 or 1.

    It has a closed form, so a scenario's hundreds of fits need no solver: the variance of the log ratio is the sum over
    the arms of 1/events - 1/recorded.
    """
    arms = reference, other
    if not all(0 < arm.events < arm.recorded for arm in arms):
        return None
    centre = math.log(other.events * reference.recorded / (other.recorded * reference.events))
    return Estimate(centre, math.sqrt(sum(1 / arm.events - 1 / arm.recorded for arm in arms)), ratio=True)


def conclusion(ratio: Estimate, confidence: float) -> int:
    """1 if the interval lies above one, -1 if it lies below, and 0 if it includes one."""
    lower, upper = ratio.limits(confidence)
    return (lower > 1) - (upper < 1)


def scenario(arms: tuple[Outcomes, Outcomes], gaining: int, concluded: int, confidence: float) -> Scenario:
    """Add events one by one to the arm at place `gaining`, while the other's missing outcomes are all non-events."""
    ratios = {
        events: risk_ratio(*(arm.filled(events if place == gaining else 0) for place, arm in enumerate(arms)))
        for events in range(arms[gaining].base_events, arms[gaining].missing + 1)
    }
    tipped = (events for events, ratio in ratios.items() if ratio and conclusion(ratio, confidence) != concluded)
    return Scenario(ratios, next(tipped, None))
