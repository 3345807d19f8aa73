"""Categories at each visit: a column's own levels, or a number's place in its normal range."""

import numpy as np
from numpy.typing import NDArray

from analyses.display.blocks import Heading, Line, Table
from analyses.display.numbers import numbers, share
from analyses.outputs.assessments.readings import BANDS, bands
from analyses.outputs.by_visit.course import Course
from analyses.outputs.panels import heading, panels
from analyses.outputs.sheet import Sheet


def category_tables(course: Course, sheet: Sheet) -> list[Table]:
    measure = course.measure
    labels = dict(enumerate(measure.grades or ()))
    if not measure.options.variable(measure.people.data.plan, measure.key.variable).levels:
        # Different tests may share one column of answers.
        labels = {code: label for code, label in labels.items() if (measure.rows["value"] == code).any()}
    codes = {visit: course.values(visit, "value") for visit in course.visits}
    return _tables(course, codes, labels, measure.label, "n", sheet)


def range_tables(course: Course, sheet: Sheet) -> list[Table]:
    codes = {visit: bands(rows) for visit, rows in course.visits.items()}
    title = f"{course.measure.label} against the normal range"
    return _tables(course, codes, dict(enumerate(BANDS)), title, "n_with_range", sheet)


def _tables(
    course: Course, codes: dict[str, NDArray[np.float64]], labels: dict[int, str], title: str, total: str, sheet: Sheet
) -> list[Table]:
    tables = []
    for panel, groups in panels(course.measure.people):
        lines = []
        for visit, values in codes.items():
            known = [np.isfinite(values[group.mask]).sum() for group in groups]
            lines.append(Line(cells=[f"{visit}, n", *(numbers("{}", n) for n in known)], leads=True))
            keys = [course.measure.key.but(level=visit, group=group.label) for group in groups]
            for key, n in zip(keys, known, strict=True):
                sheet.record(key, **{total: n})
            for code, label in labels.items():
                counts = [(values[group.mask] == code).sum() for group in groups]
                lines.append(Line(cells=[label, *map(share, counts, known)], indent=1))
                for key, count, n in zip(keys, counts, known, strict=True):
                    sheet.record(key.but(level=f"{visit}: {label}"), n=count, proportion=count / n if n else None)
        tables.append(
            Table(
                title=f"{title}, {panel.lower()}" if panel else title,
                columns=[Heading(label="Visit"), *map(heading, groups)],
                lines=lines,
                footnotes=["Percentages are of the n participants with data at the visit."],
            )
        )
    return tables
