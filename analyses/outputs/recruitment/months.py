"""Recruitment over time: the charts, and the table of their numbers."""

from analyses.display.blocks import Axis, Cell, Chart, Guide, Heading, Line, Series, Table
from analyses.display.dates import long_date, long_month
from analyses.display.numbers import numbers
from analyses.outputs.panels import every_group, heading
from analyses.outputs.recruitment.accrual import Accrual
from analyses.outputs.recruitment.schedule import Schedule, month_end, month_start
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.variables import OVERALL


def record_months(accrual: Accrual, schedule: Schedule | None, sheet: Sheet) -> None:
    keys = [Key(accrual.column, level=month_start(month).isoformat()[:7]) for month in accrual.months]
    for group in every_group(accrual.sample):
        counts = accrual.by_month(group.mask)
        for key, count, total in zip(keys, counts, counts.cumsum(), strict=True):
            sheet.record(key.but(group=group.label), n=count, cumulative=total)
    if schedule:
        for key, day in zip(keys, accrual.months.values(), strict=True):
            sheet.record(key.but(group=OVERALL), expected=schedule.expected(day))


def cumulative_chart(accrual: Accrual, schedule: Schedule | None, target: int | None) -> Chart:
    """Drawn through the months' ends, so that it holds no more than the table does."""
    days = [day.isoformat() for day in (month_start(min(accrual.months)), *accrual.months.values())]
    series = [
        Series(
            mark="line",
            name=group.label if accrual.sample.cells() else "Recruited",
            x=days,
            y=[0, *accrual.by_month(group.mask).cumsum().tolist()],
            colour=group.colour,
        )
        for group in (accrual.sample.overall(), *accrual.sample.cells())
    ]
    if schedule:
        ends = [end for end in accrual.months.values() if schedule.start < end < max(schedule.milestones)]
        due = sorted({*ends, *schedule.milestones})
        x = [day.isoformat() for day in (schedule.start, *due)]
        series.append(Series(mark="line", name="Target", x=x, y=[0, *map(schedule.expected, due)], dashed=True))
    return Chart(
        title="Cumulative recruitment",
        x=Axis(scale="date"),
        y=Axis(title="Participants"),
        series=series,
        guides=[Guide(axis="y", at=target, label=f"Target: {target:,}")] if target else [],
    )


def monthly_chart(accrual: Accrual) -> Chart:
    labels = [month_start(month).isoformat() for month in accrual.months]
    bars = Series(mark="bars", name="Recruited", x=labels, y=accrual.by_month(accrual.dated).tolist())
    return Chart(
        title="Recruitment in each month",
        x=Axis(scale="date", monthly=True),
        y=Axis(title="Participants"),
        series=[bars],
        footnotes=_part_month(accrual),
    )


def month_table(accrual: Accrual, schedule: Schedule | None) -> Table:
    groups = [*accrual.sample.cells(), accrual.sample.overall()]
    counts = [accrual.by_month(group.mask) for group in groups]
    columns = [heading(group, sized=False).model_copy(update={"span": "In the month"}) for group in groups]
    if len(groups) == 1:
        columns = [Heading(label="In the month")]
    columns += [Heading(label=label) for label in ("Cumulative", *(("Target", "Of target") if schedule else ()))]
    lines = []
    for day, *row in zip(accrual.months.values(), *counts, counts[-1].cumsum(), strict=True):
        cells: list[Cell] = [long_month(day), *(numbers("{}", count) for count in row)]
        if schedule:
            due = schedule.expected(day)
            cells += [numbers("{}", due), numbers("{0%}", row[-1] / due if due else None)]
        lines.append(Line(cells=cells))
    return Table(
        title="The numbers by month",
        columns=[Heading(label="Month"), *columns],
        lines=lines,
        footnotes=_part_month(accrual),
        folded=True,
    )


def _part_month(accrual: Accrual) -> list[str]:
    month, day = max(accrual.months.items())
    return [f"The last month runs to {long_date(day)}."] if day < month_end(month) else []
