"""What each view will show of each output, from the plan alone. It asks the code that cuts the views."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from analyses.blinding import Access, View
from analyses.plan.masking import Masked, masked
from analyses.plan.openness import needs
from analyses.plan.references import uses
from analyses.plan.schema import Entry, Plan
from analyses.plan.withholding import Withheld


class Showing(NamedTuple):
    extent: Literal["shown", "pooled", "withheld"]
    note: str = ""
    """Why it is withheld, or what is left out of it."""


class Readership(NamedTuple):
    number: str
    title: str
    line: int
    views: dict[View, Showing]


def readership(plan: Plan) -> list[Readership]:
    # What a view withholds does not depend on what it calls the arms.
    arms = {name: plan.arms(name) for name in plan.design.factors}
    masks = {view: masked(plan, view, arms, received=True) for view in (View.DUMMY, View.CODED)}
    in_open = {entry.output.id for entry in plan.entries(View.OPEN)}
    return [
        Readership(
            entry.number,
            entry.output.title or entry.output.default_title(plan),
            plan.source.lines.get(entry.at, 1),
            {
                View.OPEN: _pooled(entry) if entry.output.id in in_open else _not_open(plan, entry),
                **{view: _in_mask(mask, entry.output.id) for view, mask in masks.items()},
                View.UNBLINDED: Showing("shown"),
            },
        )
        for entry in plan.entries()
    ]


def _pooled(entry: Entry) -> Showing:
    trimmed = any(use.closed for use in uses(entry.output))
    return Showing("pooled", "Without the parts that are marked “open: false”." if trimmed else "")


def _not_open(plan: Plan, entry: Entry) -> Showing:
    why = next(_restricted(plan, entry), None)
    return Showing("withheld", f"Not marked open{f', and it uses {why}' if why else ''}.")


def _restricted(plan: Plan, entry: Entry) -> Iterator[str]:
    for use in uses(entry.output):
        yield from (f"{thing}, which is {access}" for thing, access in needs(plan, use) if access is not Access.OPEN)


def _in_mask(mask: Masked, name: str) -> Showing:
    output = mask.plan.output(name)
    if isinstance(output, Withheld):
        return Showing("withheld", output.reason)
    return Showing("shown", " ".join(mask.remarks[name]))
