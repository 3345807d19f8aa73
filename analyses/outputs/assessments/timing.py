"""When each assessment was made: its visit, and whether it came before or after baseline."""

from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analyses.extract.dataset import Mask
from analyses.extract.sample import Levels, Sample
from analyses.outputs.assessments.options import Assessments

Numbers = NDArray[np.float64]


def timing(options: Assessments, sample: Sample) -> tuple[tuple[str, ...], pd.DataFrame]:
    """The visits in order, and for each row its `visit` (-1 for none), `distance` from the target day, `time` by
    which to order it, and whether it is `before` (so may be the baseline), `at_baseline` or `after`."""
    date, start = _days(sample, options.date), _days(sample, options.start)
    elapsed = date - start
    day = sample.numbers(options.day) if options.day else elapsed + (elapsed >= 0)
    time = date if options.date else day
    visits = _named(options.visit, sample, day, time) if options.visit else _windowed(options, day)
    due = np.array([*(window.due for window in options.windows), np.nan])
    rows = pd.DataFrame(
        {
            "visit": visits.codes,
            "distance": np.abs(day - due[visits.codes]) if options.windows else 0.0,
            "time": _filled(time, visits, sample),
            "before": elapsed <= 0,
            "at_baseline": False,
            "after": elapsed > 0,
        }
    )
    if options.baseline:
        place = visits.labels.index(options.baseline)
        before, after = _either_side(place, visits, time, sample)
        if options.start:
            before = before | ((visits.codes < 0) & (elapsed <= 0))
            after = ~before & np.where(np.isnan(date), after & ~np.isnan(start), elapsed > 0)
        rows = rows.assign(before=before, after=after, at_baseline=visits.codes == place)
    return visits.labels, rows


def _days(sample: Sample, name: str | None) -> Numbers:
    if name is None:
        return np.full(len(sample), np.nan)
    dates = sample.column(name).to_numpy(dtype="datetime64[D]")
    return np.where(np.isnat(dates), np.nan, dates.astype(float))


def _named(name: str, sample: Sample, day: Numbers, time: Numbers) -> Levels:
    """Where the plan gives no order, visits go by when they usually happen, so that Week 12 follows Week 2."""
    variable, found = sample.variable(name), sample.levels(name)
    if variable.levels or variable.type == "number":
        return found
    since = pd.Series(day if np.isfinite(day).any() else time - _of_each_person(time, sample, "min"))
    usual = since.groupby(found.codes).median().reindex(range(len(found.labels)))
    order = np.argsort(usual.to_numpy(), kind="stable")
    return Levels(tuple(found.labels[place] for place in order), np.append(np.argsort(order), -1)[found.codes])


def _windowed(options: Assessments, day: Numbers) -> Levels:
    codes = np.full(len(day), -1, dtype=np.intp)
    for place, window in enumerate(options.windows):
        codes[(window.days[0] <= day) & (day < window.days[1] + 1)] = place
    return Levels(tuple(window.label for window in options.windows), codes)


def _filled(time: Numbers, visits: Levels, sample: Sample) -> Numbers:
    """An undated row is put just after its participant's earlier visits."""
    order = np.argsort(visits.codes, kind="stable")
    scheduled = pd.Series(np.where(np.isnan(time) | (visits.codes < 0), -np.inf, time)[order], index=order)
    reached = scheduled.groupby(sample.owners[order]).cummax().sort_index().to_numpy()
    return np.where(np.isnan(time), reached, time)


def _either_side(place: int, visits: Levels, time: Numbers, sample: Sample) -> tuple[Mask, Mask]:
    """An unscheduled assessment has no place in the order of visits, so its date decides."""
    early = (visits.codes >= 0) & (visits.codes <= place)
    reached = _of_each_person(np.where(early, time, np.nan), sample, "max")
    before = early | (time < reached) | ((visits.codes < 0) & (time == reached))
    attended = _of_each_person(np.where(visits.codes >= place, time, np.nan), sample, "min")
    return before, ~before & ((visits.codes > place) | (time > attended))


def _of_each_person(values: Numbers, sample: Sample, statistic: Literal["min", "max"]) -> Numbers:
    return pd.Series(values).groupby(sample.owners).transform(statistic).to_numpy(dtype=float)
