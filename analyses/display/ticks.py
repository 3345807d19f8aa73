"""Round values to tick an axis at. They are chosen here so that every report format ticks a figure alike."""

import math
from collections.abc import Iterator
from itertools import count

from analyses.display.numbers import fixed

_NARROW = 2.5
"""Over less than this ratio, a log axis is ticked in equal steps."""
_SLACK = 1e-9


def covering(low: float, high: float, log: bool, most: int) -> list[float]:
    """The finest round ticks, `most` (at least 3) or fewer, that reach from `low` to `high` or beyond both."""
    if math.isclose(low, high):
        low, high = (low / 2, high * 2) if log else (low - (abs(low) or 1), high + (abs(low) or 1))
    if not log:
        return next(ticks for ticks in _adding(low, high) if len(ticks) <= most)
    if high / low <= _NARROW and (even := covering(low, high, False, most))[0] > 0:
        return even
    return next(ticks for ticks in _multiplying(low, high) if len(ticks) <= most)


def within(low: float, high: float, log: bool, most: int) -> list[float]:
    """For an axis whose ends are already settled."""
    slack = (low if log else high - low) * _SLACK
    ticks = [tick for tick in covering(low, high, log, most + 1) if low - slack <= tick <= high + slack]
    if log and len(ticks) < 3 and high / low < 10:
        return within(low, high, False, most)
    return ticks or [low, high]


def tick_label(value: float) -> str:
    """With no more decimals than it has."""
    return fixed(value, 12).rstrip("0").removesuffix(".")


def fraction(value: float, low: float, high: float, log: bool) -> float:
    """How far along the axis a value lies: below 0 or above 1 if it is off the scale."""
    if not log:
        return (value - low) / (high - low)
    return math.log(value / low) / math.log(high / low) if value > 0 else -math.inf


def _adding(low: float, high: float) -> Iterator[list[float]]:
    for power in count(math.floor(math.log10(high - low)) - 1):
        for step in (10.0**power * digit for digit in (1, 2, 5)):
            yield [float(f"{index * step:.12g}") for index in _reaching(low / step, high / step)]


def _multiplying(low: float, high: float) -> Iterator[list[float]]:
    start, end = math.log10(low), math.log10(high)
    for digits in ((1, 2, 5), (1, 3)):
        ladder = [float(f"{digit}e{power}") for power in _reaching(start - 1, end + 1) for digit in digits]
        first, last = max(tick for tick in ladder if tick <= low), min(tick for tick in ladder if tick >= high)
        yield [tick for tick in ladder if first <= tick <= last]
    for decades in count(1):
        yield [10.0 ** (index * decades) for index in _reaching(start / decades, end / decades)]


def _reaching(low: float, high: float) -> range:
    return range(math.floor(low + _SLACK), math.ceil(high - _SLACK) + 1)
