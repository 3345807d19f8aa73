"""What was stored as sealed, closed or undeclared stays so, unless an independent statistician approves.

The allocation file needs no check here: the engine seals any table that reads it, whatever the plan says.
"""

from collections.abc import Iterator
from math import ceil
from typing import TYPE_CHECKING

from analyses.blinding import View
from monitoring.access.rules import Refusal
from monitoring.datasets.models import Extract, PlanVersion

if TYPE_CHECKING:
    from analyses.plan.schema import Plan


def require_nothing_reopened(version: PlanVersion, extract: Extract, view: View) -> None:
    """Approval looks back only: it cannot speak for a column that a later version restricted."""
    if view is View.UNBLINDED:
        return
    checked_with = extract.checked_with
    if version.position < checked_with.number and (columns := _loosened(checked_with, version)):
        raise Refusal(
            f"{version} restricts these columns less than version {checked_with.number}, with which "
            f"extract {extract.number} was checked: {'; '.join(columns)}. "
            f"Use version {checked_with.number} or a later one."
        )
    if not version.approved_at and (columns := _unapproved(version, [checked_with])):
        raise Refusal(
            f"{version} restricts these columns less than they were when stored: {'; '.join(columns)}. "
            f"An independent statistician must approve it before it makes {view} reports from extract {extract.number}."
        )


def reopens(version: PlanVersion, extract: Extract) -> bool:
    """Whether a version that is not yet saved would need approval to read this extract."""
    return bool(_unapproved(version, [extract.checked_with]))


def reopened(version: PlanVersion) -> list[str]:
    """What approving this version agrees to. Only accepted extracts count, since others are their uploader's secret."""
    in_use = Extract.objects.accepted().filter(trial=version.trial).values("checked_with")
    return _unapproved(version, list(PlanVersion.objects.filter(pk__in=in_use)))


def _unapproved(version: PlanVersion, stored_with: list[PlanVersion]) -> list[str]:
    """What the last approved version opened up needs no second approval."""
    before = version.trial.plan_versions.filter(number__lt=ceil(version.position))
    approved = before.exclude(approved_at=None).first()
    columns = []
    for earlier in stored_with:
        if earlier.number < version.position:
            loosened = _loosened(earlier, version)
            if approved and approved.number > earlier.number:
                since = _loosened(approved, version)
                loosened = [column for column in loosened if column in since]
            columns += loosened
    return list(dict.fromkeys(columns))


def _loosened(earlier: PlanVersion, later: PlanVersion) -> list[str]:
    from analyses import engine

    before, after = earlier.load(), later.load()
    return [*engine.loosened(before, after), *_derived_loosened(before, after)]


def _derived_loosened(before: "Plan", after: "Plan") -> Iterator[str]:
    """A derived column can be restricted beyond its inputs, as when an outcome is worked out from open dates."""
    for address, variable in after.catalogue.variables.items():
        was = before.catalogue.variables.get(address)
        if was and was.expression and variable.expression and not variable.access.covers(was.access):
            yield f"{address.table}.{address.column}"
