"""Numbers that stay unrounded until a page shows them."""

import math
import re
from decimal import ROUND_HALF_UP, Context, Decimal

from pydantic import BaseModel, ConfigDict

ABSENT = "–"
_FIELD = re.compile(r"\{(\d*)([a-z%]*)([+-]?)\}")
_LACKING = {"": ABSENT, "+": "∞", "-": "−∞"}
_ROUNDING = Context(prec=400, rounding=ROUND_HALF_UP)


class Numbers(BaseModel):
    """Values and the pattern that shows them. The pattern is ours: users' text never goes into one.

    ======== ================================================
    `{}`     a count, with thousands separated
    `{2}`    two decimals
    `{1%}`   a proportion as a percentage, with its sign
    `{1pp}`  the same without the sign (percentage points)
    `{3g}`   at least three significant digits
    `{r}`    a ratio: two decimals, or two significant digits
    `{p}`    a p-value
    `{r+}`   an upper limit in any style, where None is ∞
    `{2-}`   a lower limit in any style, where None is −∞
    ======== ================================================
    """

    model_config = ConfigDict(frozen=True)

    pattern: str
    values: tuple[float | None, ...]

    def __str__(self) -> str:
        values = iter(self.values)
        return _FIELD.sub(lambda field: _show(next(values), int(field[1] or 0), field[2], field[3]), self.pattern)


def numbers(pattern: str, *values: float | None) -> Numbers:
    return Numbers(pattern=pattern, values=tuple(finite(value) for value in values))


def finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def share(count: float, total: float) -> Numbers:
    """A count and its percentage, as in "27 (9.2%)"."""
    return numbers("{} ({1%})", count, count / total) if total else numbers("{}", count)


def out_of(count: float, total: float) -> Numbers:
    """A count, its denominator and its percentage, as in "12/80 (15.0%)"."""
    return numbers("{}/{} ({1%})", count, total, count / total) if total else numbers("{}/{}", count, total)


def with_limits(field: str, value: float | None, lower: float | None, upper: float | None) -> Numbers:
    """An estimate and its interval, each shown by `field`, as in "0.52 (0.01 to ∞)". A limit of None is infinite."""
    return numbers(f"{field} ({field[:-1]}-}} to {field[:-1]}+}})", value, lower, upper)


def fixed(value: float, decimals: int) -> str:
    """Round halves away from zero. Fourteen digits first, so that 2.675 counts as the half it was written as."""
    rounded = _ROUNDING.quantize(Decimal(f"{value:.14g}"), Decimal(1).scaleb(-decimals))
    return f"{rounded:z,f}".replace("-", "−")


def decimals_for(value: float, digits: int) -> int:
    """How many decimals show `digits` significant ones."""
    return max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0


def _show(value: float | None, digits: int, style: str, side: str) -> str:
    if value is None:
        return _LACKING[side]
    match style:
        case "%":
            return fixed(value * 100, digits) + "%"
        case "pp":
            return fixed(value * 100, digits)
        case "g":
            return fixed(value, decimals_for(value, digits))
        case "r":
            return fixed(value, max(2, decimals_for(value, 2)))
        case "p":
            return "<0.001" if value < 0.001 else fixed(value, 3)
    return fixed(value, digits)
