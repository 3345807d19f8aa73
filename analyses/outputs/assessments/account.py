"""The rules that chose the values, in words, and what they left out."""

from analyses.display.blocks import Paragraph
from analyses.outputs.assessments.measures import Measure
from analyses.outputs.assessments.options import Assessments
from analyses.outputs.sheet import Sheet
from analyses.plan.schema import Plan
from analyses.plan.variables import OVERALL

RANGE_RULE = "A value on a limit of its normal range is normal. Where a range lacks one limit, the other alone applies."


def baseline_rule(options: Assessments, plan: Plan) -> str:
    start = f"“{options.variable(plan, options.start).label}”" if options.start else ""
    if options.baseline:
        later = f" Later values count from the day after {start}." if start else ""
        return f"Baseline is the value at {options.baseline} or, failing that, the last before it.{later}"
    return f"Baseline is the last value on or before the date of {start}." if start else ""


def visit_rule(options: Assessments, plan: Plan) -> str:
    chosen = f"the {options.pick}"
    if options.pick == "closest":
        chosen = f"the closest to the target day (the {options.ties}, if two tie)" if options.windows else "the last"
    rule = f"Of a participant's several values at a visit, {chosen} is used."
    if not options.windows:
        return rule
    spans = "; ".join(
        f"{each.label}, {each.days[0]} to {each.days[1]}" + (f" (target {each.due:g})" * (options.pick == "closest"))
        for each in options.windows
    )
    origin = f", where “{options.variable(plan, options.start).label}” is day 1" if options.start else ""
    return f"Visits are windows of study days{'' if options.day else origin}: {spans}. {rule}"


def account_for(found: list[Measure], sheet: Sheet, *rules: str, by_visit: bool) -> None:
    """Records and shows what was replaced or not used, after the rules."""
    words = {
        "results_below_lloq": "Results below the lower limit of quantification (LLOQ), taken as half of it",
        "results_above_uloq": "Results given as above a limit, taken as that limit",
        "results_in_no_visit": "Results that belong to no visit, and so are not shown at one",
        "results_unplaced": "Results that cannot be placed before or after baseline",
        "results_unread": "Results that could not be read as numbers, treated as missing",
    }
    totals = dict.fromkeys(words, 0)
    for measure in found:
        counts = _counts(measure, by_visit=by_visit)
        sheet.record(measure.key.but(group=OVERALL), **counts)
        totals = {name: total + counts.get(name, 0) for name, total in totals.items()}
    told = {name: f"{words[name]}: {total:,}." for name, total in totals.items() if total}
    unread = told.pop("results_unread", "")
    if text := " ".join(filter(None, [*rules, *told.values()])):
        sheet.show(Paragraph(text=text))
    if unread:
        sheet.show(Paragraph(text=unread, caution=True))


def _counts(measure: Measure, *, by_visit: bool) -> dict[str, int]:
    rows, counts = measure.rows, {}
    if measure.grades is None:
        counts["results_below_lloq"] = rows["below"].sum()
        counts["results_above_uloq"] = rows["above"].sum()
        counts["results_unread"] = measure.unread
    if by_visit:
        counts["results_in_no_visit"] = ((rows["visit"] < 0) & ~rows["before"]).sum()
    if measure.options.has_baseline:
        counts["results_unplaced"] = (~rows["before"] & ~rows["after"]).sum()
    return counts
