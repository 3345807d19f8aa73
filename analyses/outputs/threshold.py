"""A limit as a plan writes it, such as ">= 180" or "< 10%"."""

import operator
import re
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pydantic import AfterValidator

from analyses.extract.dataset import Mask

_WRITTEN = re.compile(r"(>=|<=|[<>≥≤])\s*([-+−]?(?:\d+\.?\d*|\.\d+))\s*(%?)")
_SIGNS = {">=": "≥", "<=": "≤"}
_TESTS = {">": operator.gt, "≥": operator.ge, "<": operator.lt, "≤": operator.le}


class Threshold(NamedTuple):
    sign: str
    written: str
    percent: bool

    @classmethod
    def of(cls, text: str) -> "Threshold":
        if not (found := _WRITTEN.fullmatch(text.strip())):
            raise ValueError('Write a limit in quotes, as >, >=, < or <= and a number: for example ">= 75".')
        return cls(_SIGNS.get(found[1], found[1]), found[2].replace("−", "-"), bool(found[3]))

    @property
    def limit(self) -> float:
        return float(self.written) / (100 if self.percent else 1)

    @property
    def upwards(self) -> bool:
        return self.sign in ">≥"

    def met_by(self, values: ArrayLike) -> Mask:
        """NaN does not meet it. In floating point 38.3 − 37.3 may fall short of 1, so what is that close is on it."""
        given = np.asarray(values, dtype=float)
        snapped = np.where(np.isclose(given, self.limit, rtol=1e-9, atol=1e-12), self.limit, given)
        return np.asarray(_TESTS[self.sign](snapped, self.limit))

    def __str__(self) -> str:
        return f"{self.sign} {self.written.replace('-', '−')}{'%' * self.percent}"


def _any_limit(text: str) -> str:
    Threshold.of(text)
    return text


def _plain_limit(text: str) -> str:
    if Threshold.of(text).percent:
        raise ValueError("This limit is a plain number, not a percentage.")
    return text


def _percent_limit(text: str) -> str:
    return text if Threshold.of(text).percent else f"{text}%"


Limit = Annotated[str, AfterValidator(_any_limit)]
PlainLimit = Annotated[str, AfterValidator(_plain_limit)]
PercentLimit = Annotated[str, AfterValidator(_percent_limit)]
