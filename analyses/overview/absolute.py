"""A comparison on the absolute scale, whatever scale its output analysed it on."""

import math
from typing import NamedTuple

from analyses.display.blocks import Cell, Chart, Interval
from analyses.display.numbers import numbers
from analyses.methods.risk_difference import ScoreDifference
from analyses.overview.choice import Item
from analyses.overview.landmarks import landmark
from analyses.overview.lookup import findings, values_in
from analyses.results import Finding, OutputResult

_UNITS = ("hours", "days", "weeks", "months", "years")
_CRUDE = "Unadjusted, from the counts (Newcombe)"


class Absolute(NamedTuple):
    described: tuple[Cell, Cell]
    interval: Interval | None
    method: str
    landmark: str = ""


def absolute(output: OutputResult, item: Item, finding: Finding, beside: list[Finding]) -> Absolute:
    """The output's own risk difference if it has one. Otherwise an unadjusted one, which says so.

    `beside` are the same outcome's comparisons in the same figure.
    """
    if item.kind == "survival":
        return _at_landmark(output, finding, beside)
    own = next((each for each in findings(output, item, "rd") if each.comparison == finding.comparison), None)
    if own and own.interval:
        return Absolute(own.described, own.interval, own.model_label + " (fallback method)" * own.fell_back)
    described = (own or finding).described
    reference, treated = ((int(values[0] or 0), int(values[1] or 0)) for values in map(values_in, described))
    if not (reference[1] and treated[1]):
        return Absolute(described, None, "An arm has no outcomes yet")
    estimate = ScoreDifference(reference, treated)
    lower, upper = estimate.limits(finding.confidence)
    independent = ", taking a participant's records as independent" * ("records" in finding.legend)
    return Absolute(described, Interval(value=estimate.value, lower=lower, upper=upper), _CRUDE + independent)


def _at_landmark(output: OutputResult, finding: Finding, beside: list[Finding]) -> Absolute:
    """The interval recovers the variances from each curve's log-log limits (l, u), as Newcombe's does from Wilson's.

    It is d - hypot(p1 - l1, u0 - p0) to d + hypot(u1 - p1, p0 - l0) (Zou and Donner, Statistics in Medicine 2008).
    """
    if (found := landmark(output, finding, beside)) is None:
        return Absolute(finding.described, None, "Events so far: no landmark has a Kaplan-Meier estimate in both arms")
    time, (reference, treated) = found
    (below_0, above_0), (below_1, above_1) = (arm.reach(finding.confidence) for arm in (reference, treated))
    gap = treated.value - reference.value
    interval = Interval(value=gap, lower=gap - math.hypot(below_1, above_0), upper=gap + math.hypot(above_1, below_0))
    described = (numbers("{1%}", reference.value), numbers("{1%}", treated.value))
    axis = next((block.x.title for block in output.blocks if isinstance(block, Chart)), "")
    method, when = "Unadjusted, from Kaplan-Meier estimates", f"by {time:g} {axis[:1].lower()}{axis[1:]}"
    if not axis.lower().startswith(_UNITS):
        method, when = method + f" (time: {axis})" * bool(axis), f"by time {time:g}"
    return Absolute(described, interval, method, when)
