"""When the target will be reached, if the sites that have begun carry on as they have."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from analyses.display.blocks import Chart, Heading, Line, Paragraph, Series, Table
from analyses.display.dates import long_date, short_date
from analyses.display.numbers import numbers
from analyses.methods.accrual_forecast import Pace, pace
from analyses.outputs.recruitment.accrual import Accrual
from analyses.outputs.recruitment.schedule import month_end, month_number
from analyses.outputs.sheet import Key, Sheet
from analyses.outputs.sites import site_masks

_FEWEST_RECRUITS = 10
_FEWEST_DAYS = 28
_MOST_MONTHS = 60
_LONGEST_WAIT = 36525
TOO_EARLY = f"There is no forecast until {_FEWEST_RECRUITS} have followed their site's first recruit, over four weeks."
_ASSUMPTION = (
    "The forecast is from a Poisson-gamma model. It assumes that each site that has recruited keeps its own average "
    "rate since its first recruit. It allows for no site opening or closing."
)


def pace_of(accrual: Accrual) -> Pace | None:
    """Per day. A site's first recruit starts its clock, at midday, and so is not counted towards its rate."""
    levels, whole = accrual.sample.sites(), accrual.span(accrual.dated)
    if accrual.period is None or whole is None or (accrual.period[1] - whole[0]).days < _FEWEST_DAYS:
        return None
    counts, days = [], []
    for mask in site_masks("", levels).values() if levels else [accrual.dated]:
        if span := accrual.span(mask):
            counts.append((mask & accrual.dated).sum() - 1)
            days.append((accrual.period[1] - span[0]).days + 0.5)
    return pace(np.array(counts, dtype=float), np.array(days)) if sum(counts) >= _FEWEST_RECRUITS else None


@dataclass(frozen=True)
class Forecast:
    pace: Pace
    today: date
    recruited: int
    target: int
    confidence: float

    @property
    def _probabilities(self) -> tuple[float, float, float]:
        return 0.5, (1 - self.confidence) / 2, (1 + self.confidence) / 2

    @cached_property
    def dates(self) -> list[date | None]:
        """The median date of reaching the target, and its limits. None is over a century away."""
        waits = [self.pace.wait(self.target - self.recruited, each) for each in self._probabilities]
        longest = min(_LONGEST_WAIT, (date.max - self.today).days)
        return [self.today + timedelta(math.ceil(wait)) if wait < longest else None for wait in waits]

    @cached_property
    def totals(self) -> dict[date, list[int]]:
        """At each month's end, the median total and its limits. Recruitment stops at the target."""
        first, last = month_number(self.today), month_number(self.dates[2] or date.max)
        ends = [month_end(month) for month in range(first, min(last, first + _MOST_MONTHS) + 1)]
        return {end: self._total(end) for end in ends if end > self.today}

    def _total(self, day: date) -> list[int]:
        more = [self.pace.recruits((day - self.today).days, each) for each in self._probabilities]
        return [min(self.target, self.recruited + each) for each in more]

    def record(self, key: Key, sheet: Sheet) -> None:
        median, lower, upper = (day.isoformat() if day else None for day in self.dates)
        sheet.record(key, target_date=median, target_date_lower=lower, target_date_upper=upper)
        for end, (total, least, most) in self.totals.items():
            sheet.record(key.but(level=end.isoformat()[:7]), forecast=total, forecast_lower=least, forecast_upper=most)

    @property
    def _interval(self) -> str:
        return f"{self.confidence * 100:g}% prediction interval"

    def headline(self) -> Paragraph:
        median, lower, upper = (long_date(day) if day else "a date over a century away" for day in self.dates)
        text = f"At the pace so far, the target is forecast to be reached on {median}"
        return Paragraph(text=f"{text} ({self._interval} {lower} to {upper}).")

    def drawn_on(self, chart: Chart) -> Chart:
        """Through the dates of the headline too, so that the line and the band meet the target on them."""
        days = {*self.totals, *(day for day in self.dates if day and day < max(self.totals, default=self.today))}
        points = {self.today: [self.recruited] * 3} | {day: self._total(day) for day in sorted(days)}
        median, lower, upper = (list(each) for each in zip(*points.values(), strict=True))
        x = [day.isoformat() for day in points]
        series = Series(mark="line", name="Forecast", x=x, y=median, lower=lower, upper=upper, dotted=True)
        footnote = f"The band is a {self._interval}. {_ASSUMPTION}"
        return chart.model_copy(update={"series": [*chart.series, series], "footnotes": [footnote]})

    def table(self) -> Table:
        lines = [
            Line(cells=[short_date(end), numbers("{}", total), numbers("{} to {}", *limits)])
            for end, (total, *limits) in self.totals.items()
        ]
        columns = [Heading(label=label) for label in ("By", "Forecast total", self._interval)]
        return Table(title="The forecast by month", columns=columns, lines=lines, folded=True)
