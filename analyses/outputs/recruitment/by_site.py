"""Recruitment at each site."""

from analyses.display.blocks import Cell, Heading, Line, Table
from analyses.display.dates import short_date
from analyses.display.numbers import ABSENT, numbers, share
from analyses.extract.dataset import Mask
from analyses.extract.sample import Group
from analyses.outputs.panels import heading
from analyses.outputs.recruitment.accrual import Accrual
from analyses.outputs.sheet import Key, Sheet
from analyses.outputs.sites import site_heading, site_masks
from analyses.plan.variables import OVERALL

_DAYS_IN_MONTH = 365.25 / 12
_MOST_UNFOLDED = 25
_RATE = "Per month: the average from the first recruit to {end}, once that is a month or more."


def show_sites(accrual: Accrual, sheet: Sheet) -> None:
    """Without sites, the arms' totals are still worth a table."""
    sample, plan = accrual.sample, accrual.sample.data.plan
    levels, arms = sample.sites(), sample.cells()
    sites = site_masks(plan.design.site or "", levels) if levels else {}
    lines = [
        Line(cells=[site.label, *_cells(accrual, mask, arms, sheet, site.subgroup)])
        for site, mask in sorted(sites.items(), key=lambda item: (not item[0].level, -item[1].sum()))
    ]
    total = Line(cells=[OVERALL, *_cells(accrual, sample.overall().mask, arms, sheet, "")], strong=bool(sites))
    if not sites and not arms:
        return
    columns = [
        Heading(label=site_heading(plan) if sites else ""),
        *(heading(arm, sized=False) for arm in arms),
        *(Heading(label=label) for label in ("Recruited", "First", "Latest", "Per month")),
    ]
    end = "the data cut-off" if sample.data.cutoff and not accrual.is_complete else "the trial's latest"
    table = Table(
        title="By site" if sites else "By arm",
        columns=columns,
        lines=[*lines, total],
        footnotes=[_RATE.format(end=end)],
        folded=len(sites) > _MOST_UNFOLDED,
    )
    sheet.show(table)


def _cells(accrual: Accrual, mask: Mask, arms: list[Group], sheet: Sheet, subgroup: str) -> list[Cell]:
    key = Key(accrual.column, subgroup=subgroup, group=OVERALL)
    by_arm = [int((mask & arm.mask).sum()) for arm in arms]
    for arm, count in zip(arms, by_arm, strict=True):
        sheet.record(key.but(group=arm.label), n=count)
    size, span, rate = int(mask.sum()), accrual.span(mask), _rate(accrual, mask)
    first, latest = (day.isoformat() for day in span) if span else (None, None)
    sheet.record(key, n=size, first=first, latest=latest, per_month=rate)
    dates = [short_date(day) for day in span] if span else [ABSENT, ABSENT]
    return [*(numbers("{}", count) for count in by_arm), share(size, len(mask)), *dates, numbers("{1}", rate)]


def _rate(accrual: Accrual, mask: Mask) -> float | None:
    span = accrual.span(mask)
    if span is None or accrual.period is None:
        return None
    whole = accrual.span(accrual.dated) if accrual.is_complete else None
    days = ((whole or accrual.period)[1] - span[0]).days + 1
    return int((mask & accrual.dated).sum()) / days * _DAYS_IN_MONTH if days >= 28 else None
