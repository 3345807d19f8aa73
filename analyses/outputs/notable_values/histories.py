"""All the values of the participants who had a notable one."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd

from analyses.display.blocks import Heading, Line, Table
from analyses.outputs.assessments.measures import Measure
from analyses.outputs.listed import listed_arm, listed_column
from analyses.outputs.notable_values.notable import Notable, scales
from analyses.plan.variables import ID


def history(measure: Measure, criteria: list[Notable]) -> list[Table]:
    """Nothing, if no one had."""
    options, scaled = measure.options, scales(measure, measure.rows)
    flags = np.array([each.met(scaled) for each in criteria]).T
    chosen = measure.rows["person"].isin(measure.rows["person"].to_numpy()[flags.any(axis=1)]).to_numpy()
    if not chosen.any():
        return []
    rows = measure.rows[chosen]
    sample = replace(measure.people, table=options.table, rows=rows["row"].to_numpy())
    met = ["; ".join(each.title for each, flag in zip(criteria, row, strict=True) if flag) for row in flags[chosen]]
    notes = _with_baseline(met, rows, measure)
    person = listed_column(sample, ID)
    when = [listed_column(sample, name) for name in (options.visit, options.date, options.day) if name]
    arms = [listed_arm(sample, factor) for factor in sample.factors]
    columns = [person, *arms, *when, listed_column(sample, measure.key.variable)]
    ranks = {note: rank for rank, note in enumerate(sorted(set(notes) - {""}))}
    number = rows.groupby("person").cumcount().tolist()
    lines = [
        Line(
            cells=[*(each.cells[row] for each in columns), notes[row]],
            ranks=[*(each.ranks[row] for each in columns), ranks.get(notes[row])],
            identity=json.dumps([person.plain[row], number[row] + 1], ensure_ascii=False),
        )
        for row in np.argsort(person.order(), kind="stable").tolist()
    ]
    table = Table(
        title=f"{measure.label}: all values of those with a notable one",
        columns=[*(each.heading for each in columns), Heading(label="Note", text=True)],
        lines=lines,
        footnotes=["Anyone who met a criterion at any time is listed, whatever their baseline."],
        folded=True,
        listing=True,
    )
    return [table]


def _with_baseline(met: list[str], rows: pd.DataFrame, measure: Measure) -> list[str]:
    is_baseline = rows["row"].isin(measure.baseline["row"])
    return [
        "; ".join(filter(None, ["Baseline" * bool(first), text])) for first, text in zip(is_baseline, met, strict=True)
    ]
