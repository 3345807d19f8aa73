"""Describes columns, by arm and overall: a table of baseline characteristics, for one."""

import math
from collections.abc import Iterator
from datetime import date
from typing import Annotated

import numpy as np
from pydantic import Field

from analyses.display.blocks import Heading, Line, Table
from analyses.display.dates import short_date
from analyses.display.numbers import ABSENT, share
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Group, Sample
from analyses.methods.descriptive import Quartiles, describe
from analyses.outputs.kind import Kind
from analyses.outputs.measurements import QUARTILE_CONVENTIONS, missing_line, summarise_number
from analyses.outputs.panels import heading, panels
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.references import Condition, TableName, names
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import PARTICIPANTS

SummarisedColumn = Annotated[str, names("column", "number", "category", "boolean", "date")]


class Summary(Kind):
    variables: list[SummarisedColumn] = Field(min_length=1)
    """The numbers, categories, booleans and dates to describe, in order."""
    table: TableName | None = None
    """The table whose rows are described. By default, the participants."""
    where: Condition | None = None
    """Only the rows that meet it."""
    quartiles: Quartiles = "type-2"
    """`type-2` as in SAS and Stata, or `type-7` as in R and Excel."""

    def default_title(self, plan: Plan) -> str:
        return f"Summary of {self._rows_are(plan)}"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        for index, name in enumerate(self.variables):
            if name in self.variables[:index]:
                yield Flaw(("variables", index), f"'{name}' is listed twice.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        sample = Sample.of(data, self.population, self.table or PARTICIPANTS)
        sample = sample.keep(sample.meets(self.where))
        for title, groups in panels(sample):
            for group in groups:
                sheet.record(Key(group=group.label), n=group.size)
            lines = [line for name in self.variables for line in self._lines(sample, name, groups, sheet)]
            columns = [Heading(label=""), *map(heading, groups)]
            sheet.show(Table(title=title, columns=columns, lines=lines, footnotes=self._footnotes(sample)))

    def _lines(self, sample: Sample, name: str, groups: list[Group], sheet: Sheet) -> list[Line]:
        variable = sample.variable(name)
        match variable.type:
            case "number":
                lines = summarise_number(sample, name, groups, sheet, Key(name), self.quartiles)
            case "date":
                lines = _dates(sample, name, groups, sheet, self.quartiles)
            case "boolean":
                return _levels(sample, name, groups, sheet)
            case _:
                lines = _levels(sample, name, groups, sheet)
        return [Line(cells=[variable.label]), *lines]

    def _rows_are(self, plan: Plan) -> str:
        table = self.table or PARTICIPANTS
        label = plan.tables[table].label or table.replace("_", " ")
        return label[0].lower() + label[1:] if label[1:].islower() else label

    def _footnotes(self, sample: Sample) -> list[str]:
        plan, notes = sample.data.plan, []
        types = {sample.variable(name).type for name in self.variables}
        if sample.table != PARTICIPANTS:
            linked = sample.table in sample.data.owners
            whose = f" Participants with at least one: {len(np.unique(sample.owners)):,}." if linked else ""
            notes.append(f"Counts are of {self._rows_are(plan)}.{whose}")
        if self.where:
            column = plan.catalogue.find(sample.table, self.where)
            notes.append(f"Restricted to: {column.label if column else self.where}.")
        if types & {"category", "boolean"}:
            notes.append("Percentages are of those with data.")
        if "number" in types:
            definition = " (type 7)" if self.quartiles == "type-7" else ""
            notes.append(f"SD, standard deviation; Q1 and Q3, lower and upper quartiles{definition}.")
        return [" ".join(notes)] if notes else []


def _levels(sample: Sample, name: str, groups: list[Group], sheet: Sheet) -> list[Line]:
    """A line for each level of a category, or one for a boolean's "Yes"."""
    variable, levels = sample.variable(name), sample.levels(name)
    tallies = np.array([np.bincount(levels.codes[each.mask] + 1, minlength=len(levels.labels) + 1) for each in groups])
    missing, counts = tallies[:, 0], tallies[:, 1:]
    known = counts.sum(axis=1)
    for group, absent, row, total in zip(groups, missing, counts, known, strict=True):
        key = Key(name, group=group.label)
        sheet.record(key, missing=absent)
        for label, count in zip(levels.labels, row, strict=True):
            sheet.record(key.but(level=label), n=count, proportion=count / total if total else None)
    sheet.follows("Percentages are of those with data.")
    if variable.type == "boolean":
        cells = map(share, counts[:, 1], known)
        return [Line(cells=[variable.label, *cells], leads=True), *missing_line(missing.tolist())]
    lines = [
        Line(cells=[label, *map(share, column, known)], indent=1)
        for label, column in zip(levels.labels, counts.T, strict=True)
        if variable.levels or column.any()
    ]
    return lines + missing_line(missing.tolist())


def _dates(sample: Sample, name: str, groups: list[Group], sheet: Sheet, quartiles: Quartiles) -> list[Line]:
    dates = sample.column(name).to_numpy(dtype="datetime64[D]")
    days = np.where(np.isnat(dates), np.nan, dates.astype(float))
    found = [describe(days[group.mask], quartiles) for group in groups]
    for group, each in zip(groups, found, strict=True):
        key = Key(name, group=group.label)
        sheet.record(key, n=each.n, missing=each.missing)
        for statistic in ("median", "q1", "q3", "min", "max"):
            sheet.record(key, **{statistic: _day(getattr(each, statistic)).isoformat() if each.n else None})
    sheet.follows(QUARTILE_CONVENTIONS[quartiles], "A median or quartile between two days is given as the earlier.")
    lines = []
    for label, statistic in {"Median": "median", "Earliest": "min", "Latest": "max"}.items():
        cells = [short_date(_day(getattr(each, statistic))) if each.n else ABSENT for each in found]
        lines.append(Line(cells=[label, *cells], indent=1))
    return lines + missing_line([each.missing for each in found])


def _day(since_1970: float) -> date:
    return date.fromordinal(date(1970, 1, 1).toordinal() + math.floor(since_1970))
