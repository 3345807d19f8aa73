"""The order of a category whose levels the plan leaves to the data."""

import re
from collections.abc import Iterable
from decimal import Decimal

_NUMBER = re.compile(r"[+-]?[0-9]*\.?[0-9]+")
_DIGITS = re.compile(r"([0-9]+)")


def levels_in(values: Iterable[str]) -> list[str]:
    """The distinct values in natural order: numbers by size, then words, with 'Site 2' before 'Site 10'."""
    return sorted(set(values), key=_rank)


def _rank(value: str) -> tuple[bool, list[str | Decimal], str]:
    if _NUMBER.fullmatch(value):
        return False, [Decimal(value)], value
    runs = _DIGITS.split(value.casefold())
    return True, [Decimal(run) if position % 2 else run for position, run in enumerate(runs)], value
