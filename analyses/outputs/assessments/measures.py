"""One thing that was measured repeatedly, and each participant's value of it at baseline, at a visit and at the end."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analyses.display.precision import judged_decimals
from analyses.extract.dataset import Mask
from analyses.extract.sample import Sample
from analyses.outputs.assessments.options import Assessments
from analyses.outputs.assessments.readings import readings
from analyses.outputs.assessments.timing import timing
from analyses.outputs.sheet import Key

_RESULT = ["row", "value", "low", "high", "below", "above", "after"]


@dataclass(frozen=True)
class Measure:
    """Its methods return a row for every participant in the population, of NaN where there is no value."""

    options: Assessments
    people: Sample
    key: Key
    parameter: str
    label: str
    grades: tuple[str, ...] | None
    """None for a number."""
    decimals: int
    visits: tuple[str, ...]
    rows: pd.DataFrame
    """Those with a value, in order of time. Assessments on the same day keep the file's order."""
    unread: int

    @cached_property
    def baseline(self) -> pd.DataFrame:
        return self.last_of(self.rows[self.rows["before"]].sort_values("at_baseline", kind="stable"))

    @cached_property
    def later(self) -> pd.DataFrame:
        """Every row after baseline, and so not one for each participant."""
        return self.rows[self.rows["after"]]

    def attended(self) -> dict[str, pd.DataFrame]:
        """The rows of each visit that has any."""
        found = {label: self.rows[self.rows["visit"] == place] for place, label in enumerate(self.visits)}
        return {label: rows for label, rows in found.items() if len(rows)}

    def picked(self, rows: pd.DataFrame) -> pd.DataFrame:
        """The value that stands for a visit. One from after baseline is preferred to one from before."""
        rows = rows[rows["after"] == rows.groupby("person")["after"].transform("max")]
        match self.options.pick:
            case "mean":
                each = rows.groupby("person")
                rows = rows.assign(value=each["value"].transform("mean"), **each[["below", "above"]].transform("max"))
            case "first":
                rows = rows[::-1]
            case "highest" | "lowest":
                rows = rows.sort_values("value", ascending=self.options.pick == "highest", kind="stable")
            case "closest" if self.options.windows:
                rows = rows if self.options.ties == "later" else rows[::-1]
                rows = rows.sort_values("distance", ascending=False, kind="stable")
        return self.last_of(rows)

    def last_of(self, rows: pd.DataFrame) -> pd.DataFrame:
        last = rows.drop_duplicates("person", keep="last").set_index("person")
        return last[_RESULT].astype(float).reindex(range(len(self.people)))


def measures(options: Assessments, people: Sample) -> list[Measure]:
    """A parameter with no row is left out."""
    sample = Sample.of(people.data, options.population, options.table)
    sample = sample.keep(sample.meets(options.where))
    visits, when = timing(options, sample)
    when["row"] = sample.rows
    when["person"] = np.searchsorted(people.rows, sample.owners)
    tables = {name: when.join(readings(options, sample, name)) for name in options.value}
    found = []
    for parameter, subgroup, mask in _parameters(options, sample):
        for name, table in tables.items():
            variable, rows = sample.variable(name), table[mask]
            known = rows[rows["value"].notna()].sort_values(["time", "visit"], kind="stable")
            quantified = known.loc[~known["below"], "value"].to_numpy()
            measure = Measure(
                options=options,
                people=people,
                key=Key(name, subgroup=subgroup),
                parameter=parameter,
                label=f"{parameter}: {variable.label}"
                if parameter and len(tables) > 1
                else parameter or variable.label,
                grades=sample.levels(name).labels if variable.type in ("category", "boolean") else None,
                decimals=judged_decimals(quantified) if variable.decimals is None else variable.decimals,
                visits=visits,
                rows=known,
                unread=int(rows["unread"].sum()),
            )
            found.append(measure)
    return found


def _parameters(options: Assessments, sample: Sample) -> Iterator[tuple[str, str, Mask]]:
    if options.parameter is None:
        yield "", "", np.ones(len(sample), dtype=bool)
        return
    levels = sample.levels(options.parameter)
    for level, mask in [*levels.masks().items(), ("", levels.codes < 0)]:
        if mask.any():
            yield level or "Not named", f"{options.parameter}={level}", mask
