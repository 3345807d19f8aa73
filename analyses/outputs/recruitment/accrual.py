"""Who was recruited when."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analyses.extract.dataset import Mask
from analyses.extract.sample import Sample
from analyses.outputs.recruitment.schedule import month_end, month_number


@dataclass(frozen=True)
class Accrual:
    sample: Sample
    """No one in it has a date after the cut-off."""
    column: str
    opened: date | None
    """When recruitment was meant to begin."""
    target: int | None = None

    @property
    def is_complete(self) -> bool:
        return self.target is not None and len(self.sample) >= self.target

    @cached_property
    def dates(self) -> NDArray[np.datetime64]:
        return self.sample.column(self.column).to_numpy(dtype="datetime64[D]")

    @cached_property
    def dated(self) -> Mask:
        return ~np.isnat(self.dates)

    def span(self, mask: Mask) -> tuple[date, date] | None:
        """The first and the latest date."""
        known = self.dates[mask & self.dated]
        return (known.min().item(), known.max().item()) if len(known) else None

    @cached_property
    def period(self) -> tuple[date, date] | None:
        """From the opening, or the first recruit if earlier, to the cut-off or else the latest recruit."""
        span = self.span(self.dated)
        last = self.sample.data.cutoff or (span[1] if span else None)
        first = min(filter(None, [self.opened, span[0] if span else None]), default=None)
        return (first, last) if first and last and first <= last else None

    @cached_property
    def months(self) -> dict[int, date]:
        """Each month of the period, and its last day within the period."""
        if self.period is None:
            return {}
        first, last = self.period
        return {month: min(month_end(month), last) for month in range(month_number(first), month_number(last) + 1)}

    def by_month(self, mask: Mask) -> NDArray[np.intp]:
        numbers = self.dates[mask & self.dated].astype("datetime64[M]").astype(np.intp) + 1970 * 12
        return np.bincount(numbers - min(self.months, default=0), minlength=len(self.months))
