"""Recruitment against its target, by month and by site."""

import datetime
from collections.abc import Iterator

import numpy as np
from pydantic import Field, NonNegativeInt, PositiveInt

from analyses.display.blocks import Paragraph
from analyses.display.dates import long_date
from analyses.display.numbers import numbers
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Sample
from analyses.outputs.kind import Kind
from analyses.outputs.panels import every_group
from analyses.outputs.recruitment.accrual import Accrual
from analyses.outputs.recruitment.by_site import show_sites
from analyses.outputs.recruitment.forecast import TOO_EARLY, Forecast, pace_of
from analyses.outputs.recruitment.months import cumulative_chart, month_table, monthly_chart, record_months
from analyses.outputs.recruitment.schedule import Schedule
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.references import DateColumn
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import OVERALL


class Recruitment(Kind):
    date: DateColumn
    """When each participant was recruited."""
    target: PositiveInt | None = None
    """The planned total."""
    start: datetime.date | None = None
    """When recruitment was planned to begin. By default, with the first participant."""
    end: datetime.date | None = None
    """When the target is due. The target line then rises evenly from `start`."""
    monthly: list[NonNegativeInt] = []
    """Instead of `end`, the number planned in each calendar month from `start`. The last number repeats."""
    forecast: bool = False
    """Whether to forecast when the `target` will be reached."""
    confidence: float = Field(default=0.95, ge=0.5, lt=1)
    """The coverage of the forecast's prediction intervals."""

    def default_title(self, plan: Plan) -> str:
        return "Recruitment"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        if self.end and self.monthly:
            yield Flaw(("end",), "Give `end` or `monthly`, not both: each sets the target line.")
        elif self.end and not self.target:
            yield Flaw(("end",), "`end` is when the target is due, so it needs a `target`.")
        if self.forecast and not self.target:
            yield Flaw(("forecast",), "The forecast is of when the target will be reached, so it needs a `target`.")
        if self.start and self.end and self.end < self.start:
            yield Flaw(("end",), "`end` is before `start`.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        sample = Sample.of(data, self.population)
        dates = sample.column(self.date).to_numpy(dtype="datetime64[D]")
        late = dates > np.datetime64(data.cutoff or datetime.date.max)
        accrual = Accrual(sample.keep(~late), self.date, self.start, self.target)
        schedule = self._schedule(accrual)
        self._record(accrual, schedule, int(late.sum()), sheet)
        sheet.show(Paragraph(text=self._headline(accrual, schedule)))
        for count, words in (
            (int((~accrual.dated).sum()), "with no date: counted in the totals, but in no month"),
            (int(late.sum()), "with a date after the data cut-off: not counted here"),
        ):
            if count:
                sheet.show(Paragraph(text=f"{_participants(count)} {words}.", caution=True))
        forecast = self._forecast(accrual, sheet)
        if accrual.months:
            record_months(accrual, schedule, sheet)
            chart = cumulative_chart(accrual, schedule, self.target)
            sheet.show(*((forecast.drawn_on(chart), forecast.table()) if forecast else (chart,)))
            sheet.show(monthly_chart(accrual), month_table(accrual, schedule))
        show_sites(accrual, sheet)

    def _forecast(self, accrual: Accrual, sheet: Sheet) -> Forecast | None:
        if not self.forecast or not self.target or accrual.is_complete:
            return None
        key, pace = Key(self.date, group=OVERALL), pace_of(accrual)
        if pace is None or accrual.period is None:
            sheet.record(key, target_date=None)
            sheet.show(Paragraph(text=TOO_EARLY))
            return None
        forecast = Forecast(pace, accrual.period[1], len(accrual.sample), self.target, self.confidence)
        forecast.record(key, sheet)
        sheet.show(forecast.headline())
        return forecast

    def _schedule(self, accrual: Accrual) -> Schedule | None:
        if accrual.period is None:
            return None
        start = self.start or accrual.period[0]
        if self.monthly:
            return Schedule.monthly(start, self.monthly, self.target, accrual.period[1])
        if self.target and self.end:
            return Schedule(min(start, self.end), {self.end: self.target})
        return None

    def _record(self, accrual: Accrual, schedule: Schedule | None, late: int, sheet: Sheet) -> None:
        for group in every_group(accrual.sample):
            sheet.record(Key(self.date, group=group.label), n=group.size, missing=(group.mask & ~accrual.dated).sum())
        key = Key(self.date, group=OVERALL)
        sheet.record(key, after_cutoff=late)
        if self.target:
            sheet.record(key, target=self.target, proportion=len(accrual.sample) / self.target)
        if schedule and accrual.period:
            sheet.record(key, expected=schedule.expected(accrual.period[1]))
            sheet.follows("A recruitment target for part of a month is in proportion to its days.")

    def _headline(self, accrual: Accrual, schedule: Schedule | None) -> str:
        count, span = len(accrual.sample), accrual.span(accrual.dated)
        text = f"{_participants(count)} recruited"
        if span:
            first, latest = map(long_date, span)
            text += f" on {first}" if first == latest else f" from {first} to {latest}"
        if self.target:
            text += str(numbers(": {1%} of the target of {}", count / self.target, self.target))
        if schedule and accrual.period and (due := schedule.expected(accrual.period[1])):
            text += f". The target by {long_date(accrual.period[1])} was {numbers('{}', due)}"
        return text + "."


def _participants(count: int) -> str:
    return f"{count:,} participant{'' if count == 1 else 's'}"
