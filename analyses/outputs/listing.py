"""`listing`: chosen columns of a table's rows, such as the serious adverse events."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Annotated

import numpy as np
from pydantic import Field

from analyses.blinding import View
from analyses.display.blocks import Line, Paragraph, Table
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Sample
from analyses.outputs.conditions import restriction
from analyses.outputs.kind import Kind
from analyses.outputs.listed import Listed, listed_arm, listed_column
from analyses.outputs.panels import every_group
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.part import Part, shorthand
from analyses.plan.references import AnyColumn, Condition, Keep, TableName
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import ID, PARTICIPANTS


class Shown(Part):
    column: AnyColumn
    """The column to show."""
    label: str = ""
    """Its heading. By default, the column's label."""
    open: bool = True
    """`false` leaves it out of the open report, so that an open listing can have a closed column."""


class Sorted(Part):
    column: AnyColumn
    """The column to order by."""
    descending: bool = False
    """The highest or latest first."""


class Listing(Kind):
    table: TableName | None = None
    """The table whose rows are listed. By default, the participants."""
    columns: Annotated[list[Annotated[Shown, shorthand("column")]], Keep.SOME] = Field(min_length=1)
    """The table's or the participant's columns, shown after the participant's id and, in a closed report, the arm."""
    where: Condition | None = None
    """Only the rows that meet this."""
    sort: Annotated[list[Annotated[Sorted, shorthand("column")]], Keep.ANY] = []
    """The columns that order the rows, which need not be shown. Ties are in order of participant, then of `key`."""
    sort_by_arm: bool = False
    """In a closed report, order the rows by arm before anything else."""
    key: Annotated[list[AnyColumn], Keep.ANY] = []
    """With the id, what identifies a row from one report to the next. By default, the table's first date shown."""

    def default_title(self, plan: Plan) -> str:
        table = self.table or PARTICIPANTS
        label = plan.tables[table].label or table.replace("_", " ")
        return f"{label[0].upper()}{label[1:]}: listing"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        names = [each.column for each in self.columns]
        for index, name in enumerate(names):
            if name in names[:index]:
                yield Flaw(("columns", index), f"'{name}' is listed twice.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        sample = Sample.of(data, self.population, self.table or PARTICIPANTS)
        sample = sample.keep(sample.meets(self.where))
        linked = sample.table in data.owners
        for group in every_group(sample):
            sheet.record(Key(group=group.label), n=group.size)
            if linked:
                sheet.record(Key(group=group.label), participants=len(sample.keep(group.mask).people()))
        shown = [each for each in self.columns if each.open or data.view is not View.OPEN]
        if not len(sample) or not (shown or linked):
            sheet.show(Paragraph(text=" ".join(["There is nothing to list.", *self._restriction(sample)])))
            return
        ids = [listed_column(sample, ID)] if linked else []
        arms = [listed_arm(sample, factor) for factor in sample.factors]
        others = [listed_column(sample, each.column, each.label) for each in shown if each.column != ID or not linked]
        keys = [*ids, *(listed_column(sample, name) for name in self._key(sample, shown))]
        columns = [*ids, *arms, *others]
        # Every column breaks ties, since the order of a file's rows may change, or may follow the allocation.
        usual = [column.order() for column in (*keys, *others)]
        chosen = [listed_column(sample, each.column).order(each.descending) for each in self.sort]
        order = np.lexsort([*(arm.order() for arm in arms if self.sort_by_arm), *chosen, *usual][::-1])
        identities = _identities(keys, np.lexsort(usual[::-1]).tolist())
        lines = [_line(columns, row, identities[row], record) for record, row in enumerate(order.tolist())]
        sheet.listed = sample.rows[order].tolist()
        people = f" Participants: {len(sample.people()):,}." if linked and sample.table != PARTICIPANTS else ""
        footnote = " ".join([f"Rows: {len(sample):,}.{people}", *self._restriction(sample)])
        sheet.show(Table(columns=[each.heading for each in columns], lines=lines, footnotes=[footnote], listing=True))

    def _key(self, sample: Sample, shown: list[Shown]) -> list[str]:
        """With no date, the first of the table's own columns that is shown."""
        if self.key or sample.table == PARTICIPANTS:
            return list(self.key)
        variables = [sample.variable(each.column) for each in shown]
        own = [each for each in variables if each.table == sample.table and each.name != ID]
        return [each.name for each in sorted(own, key=lambda each: each.type != "date")[:1]]

    def _restriction(self, sample: Sample) -> list[str]:
        return restriction(sample.data.plan, sample.table, self.where)


def _line(columns: list[Listed], row: int, identity: str, record: int) -> Line:
    return Line(
        cells=[each.cells[row] for each in columns],
        ranks=[each.ranks[row] for each in columns],
        identity=identity,
        record=record,
    )


def _identities(keys: list[Listed], order: list[int]) -> dict[int, str]:
    """The key's values, and a number that tells apart the rows that share them."""
    seen: Counter[tuple[str, ...]] = Counter()
    found = {}
    for row in order:
        values = tuple(each.plain[row] for each in keys)
        seen[values] += 1
        found[row] = json.dumps([*values, seen[values]], ensure_ascii=False)
    return found
