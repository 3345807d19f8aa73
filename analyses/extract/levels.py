"""Which level a value is, and the order of a category whose levels the plan leaves to the data."""

import re
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal

from analyses.plan.spelling import canonical, matcher

_NUMBER = re.compile(r"[+-]?[0-9]*\.?[0-9]+")
_DIGITS = re.compile(r"([0-9]+)")
# Three decimals are left out, since 1,000 and 1.000 may be a thousand.
_CODE = re.compile(r"(-?)0*([0-9]+)(?:[.,]([0-9]{1,2}))?")
_YES_OR_NO = {"y": "yes", "true": "yes", "n": "no", "false": "no"}


def level_matcher(levels: Iterable[str]) -> Callable[[str], str | None]:
    """Finds the level that a value is, or else the only one that it could be another spelling of."""
    known = [level for level in levels if level]
    is_yes_or_no = {_answer(level) for level in known} == {"yes", "no"}
    return matcher(known, canonical, _answer if is_yes_or_no else _code)


def _answer(text: str) -> str:
    return _YES_OR_NO.get(canonical(text), canonical(text))


def _code(text: str) -> str:
    match = _CODE.fullmatch(canonical(text))
    return f"{match[1]}{match[2]}.{(match[3] or '').rstrip('0')}" if match else f" {text}"


def usual_spellings(counts: Mapping[str, int]) -> dict[str, str]:
    """For each value, the most frequent of those that differ from it only in letter case or spacing."""
    usual: dict[str, str] = {}
    for text in sorted(counts, key=lambda text: (-counts[text], text.isupper(), text)):
        usual.setdefault(canonical(text), text)
    return {text: usual[canonical(text)] for text in counts}


def levels_in(values: Iterable[str]) -> list[str]:
    """The distinct values in natural order: numbers by size, then words, with 'Site 2' before 'Site 10'."""
    return sorted(set(values), key=_rank)


def _rank(value: str) -> tuple[bool, list[str | Decimal], str]:
    if _NUMBER.fullmatch(value):
        return False, [Decimal(value)], value
    runs = _DIGITS.split(value.casefold())
    return True, [Decimal(run) if position % 2 else run for position, run in enumerate(runs)], value
