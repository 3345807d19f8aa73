"""A number at each visit: its table, and the chart of its mean."""

import math

from analyses.display.blocks import Axis, Cell, Chart, Guide, Heading, Line, Series, Table
from analyses.display.numbers import ABSENT, finite, numbers
from analyses.extract.sample import Group
from analyses.methods.descriptive import Description, describe
from analyses.outputs.by_visit.course import LAST, Course, Scale
from analyses.outputs.panels import every_group
from analyses.outputs.sheet import Sheet

SCALES: dict[Scale, str] = {"value": "Value", "change": "Change from baseline", "percent_change": "Change (%)"}
_COLUMNS: dict[Scale, tuple[str, ...]] = {
    "value": ("n", "Mean (SD)", "Median (range)"),
    "change": ("n", "Mean (SD)", "Median (range)"),
    "percent_change": ("n", "Mean (SD)"),
}


def number_table(course: Course, scales: list[Scale], sheet: Sheet) -> Table:
    """Groups go down the page, so that any number of arms fits."""
    measure, groups, lines = course.measure, every_group(course.measure.people), []
    censored = bool(measure.rows["below"].any())
    for visit, rows in course.visits.items():
        if len(groups) > 1:
            lines.append(Line(cells=[visit]))
        for group in groups:
            cells = [cell for scale in scales for cell in _cells(course, visit, scale, group, sheet)]
            below = int(rows["below"][group.mask].sum())
            sheet.record(measure.key.but(level=visit, group=group.label), below_lloq=below)
            cells[1:1] = [numbers("{}", below)] * censored
            lines.append(Line(cells=[group.label if len(groups) > 1 else visit, *cells], indent=int(len(groups) > 1)))
    columns = [Heading(label=label, span=SCALES[scale]) for scale in scales for label in _COLUMNS[scale]]
    columns[1:1] = [Heading(label="Below LLOQ", span=SCALES["value"])] * censored
    note = "n, participants with a value; SD, standard deviation."
    if len(scales) > 1:
        note += " Changes are of those with a baseline too; for percentages, one other than zero."
    return Table(
        title=f"{measure.label} at each visit",
        columns=[Heading(label="Visit"), *columns],
        lines=lines,
        footnotes=[note],
    )


def _cells(course: Course, visit: str, scale: Scale, group: Group, sheet: Sheet) -> list[Cell]:
    width = len(_COLUMNS[scale])
    if scale != "value" and not course.visits[visit]["after"].any():
        return [""] * width
    found = describe(course.values(visit, scale)[group.mask])
    prefix = "" if scale == "value" else f"{scale}_"
    key = course.measure.key.but(level=visit, group=group.label)
    sheet.record(key, **{prefix + name: value for name, value in found._asdict().items()})
    decimals = 0 if scale == "percent_change" else course.measure.decimals
    plain, finer = f"{{{decimals}}}", f"{{{decimals + 1}}}"
    cells: list[Cell] = [
        numbers(f"{finer} ({finer})", found.mean, found.sd),
        numbers(f"{finer} ({plain} to {plain})", found.median, found.min, found.max),
    ]
    return [numbers("{}", found.n), *(cells if found.n else [ABSENT, ABSENT])][:width]


def mean_chart(course: Course, scale: Scale, *, small: bool) -> Chart | None:
    """None if there are not two visits to join. The last value is no one visit, so it is not drawn."""
    people = course.measure.people
    visits = [visit for visit in course.visits if visit != LAST]
    if scale != "value":
        visits = [visit for visit in visits if course.visits[visit]["after"].any()]
    if len(visits) < 2:
        return None
    series = []
    for group in people.cells() or [people.overall()]:
        found = [describe(course.values(visit, scale)[group.mask]) for visit in visits]
        series += _series(group, visits, found)
    return Chart(
        title=course.measure.label,
        x=Axis(scale="category"),
        y=Axis(title=f"Mean {SCALES[scale].lower()} ± SE"),
        series=series,
        guides=[] if scale == "value" else [Guide(axis="y", at=0)],
        small=small,
    )


def _series(group: Group, visits: list[str], found: list[Description]) -> list[Series]:
    means = [finite(each.mean) for each in found]
    errors = [each.sd / math.sqrt(max(each.n, 1)) for each in found]
    lower, upper = (
        [finite(each.mean + side * error) for each, error in zip(found, errors, strict=True)] for side in (-1, 1)
    )
    return [
        Series(mark="line", name=group.label, x=visits, y=means, colour=group.colour),
        Series(mark="points", x=visits, y=means, lower=lower, upper=upper, colour=group.colour),
    ]
