"""Calendar months, and how many should have been recruited by a given day."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date

import numpy as np

_LONGEST_PLAN = 600
"""In months. A target that the monthly numbers never reach must not draw an endless line."""


def month_number(day: date) -> int:
    return day.year * 12 + day.month - 1


def month_start(number: int) -> date:
    return date(number // 12, number % 12 + 1, 1)


def month_end(number: int) -> date:
    start = month_start(number)
    return start.replace(day=monthrange(start.year, start.month)[1])


@dataclass(frozen=True)
class Schedule:
    """A total that grows evenly from nothing on the morning of `start`, through each milestone's evening."""

    start: date
    milestones: dict[date, float]

    @classmethod
    def monthly(cls, start: date, numbers: list[int], target: int | None, until: date) -> "Schedule":
        """The last number repeats until the target is met or, without one, `until` is passed."""
        milestones: dict[date, float] = {}
        first, total = month_number(start), 0
        for index in range(min(_LONGEST_PLAN, month_number(date.max) - first + 1)):
            listed = index < len(numbers)
            if not listed and not (numbers[-1] and (target or first + index <= month_number(until))):
                break
            total += numbers[index if listed else -1]
            milestones[month_end(first + index)] = min(total, target or total)
            if target and total >= target:
                break
        return cls(start, milestones)

    def expected(self, day: date) -> float:
        days = [self.start.toordinal() - 1, *(each.toordinal() for each in self.milestones)]
        return float(np.interp(day.toordinal(), days, [0, *self.milestones.values()]))
