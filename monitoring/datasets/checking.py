"""The engine's checks, each in a process with limits on its time and memory, so that no upload can stop the server.

That process imports this module, and has no database.
"""

import errno
import logging
import traceback
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeVar, cast

from analyses import limits
from analyses.blinding import Access
from analyses.problems import Change, Fault, Problem
from monitoring.datasets import queries
from monitoring.datasets.findings import Checked, Comparison, Findings

if TYPE_CHECKING:
    import pandas as pd

    from analyses.plan.schema import Plan

T = TypeVar("T")

log = logging.getLogger(__name__)

WHOLE = "The upload"
"""In place of a file's name."""
_NO_ROOM = "no room"


class PlanText(Protocol):
    text: str
    file_name: str


class _Stopped(Exception):
    """The work did not finish. The message says why, and quotes no data."""


def check_extract(version: PlanText, folder: Path, cutoff: date, ceiling: Access = Access.SEALED) -> Checked:
    """If sealed data stop the checks, only those who may see them are told: the rest are checked again without."""
    failures = []
    for attempt in (Access.SEALED, Access.CLOSED) if ceiling is Access.SEALED else (ceiling,):
        try:
            checked = _apart(_check_extract, folder, version, cutoff, attempt)
            break
        except _Stopped as stop:
            failures = [Problem(file=WHOLE, message=str(stop), access=attempt)]
    else:
        checked = Checked(Findings(problems=[]), "")
    return checked.adding(failures)


def check_allocation(version: PlanText, path: Path) -> Findings:
    try:
        return _apart(_check_allocation, path, version)
    except _Stopped as stop:
        return Findings(problems=[Problem(file=path.name, message=str(stop), access=Access.SEALED)])


def compare(version: PlanText, earlier: Path, later: Path, cutoff: date, ceiling: Access) -> Comparison:
    try:
        return _apart(_compare, later, version, earlier, cutoff, ceiling)
    except _Stopped as stop:
        return Comparison(hindrance=str(stop))


def holds_sealed_data(version: PlanText, folder: Path) -> bool | None:
    """None if the search did not finish."""
    try:
        return _apart(_holds_sealed_data, folder, version)
    except _Stopped:
        return None


def arms(version: PlanText, path: Path) -> "pd.DataFrame | None":
    """An allocation's, by id, as text. Where the plan derives the arms, the sealed columns that the file has."""
    try:
        return _apart(_arms, path, version)
    except _Stopped:
        return None


def draft_plan(folder: Path, arm: str | None, blinded: bool) -> str:
    """Raises `Fault`."""
    try:
        draft = _limited(_draft_plan, folder, arm, blinded)
    except _Stopped as stop:
        draft = [Problem(file=WHOLE, message=str(stop))]
    if isinstance(draft, list):
        raise Fault(draft)
    return draft


def _apart(work: Callable[..., T], path: Path, version: PlanText, *arguments: object) -> T:
    """`work(plan, path, *arguments)`."""
    return cast(T, _limited(_with_plan, path, work, version.text, version.file_name, *arguments))


def _limited(work: Callable[..., T], path: Path, *arguments: object) -> T:
    from analyses.extract.cells import Unreadable
    from analyses.extract.readers.isolation import isolated

    try:
        answer, crash = isolated(_attempt, path, work, *arguments)
    except Unreadable:
        raise _Stopped(
            f"The checks stopped, most likely for needing more than {limits.in_words(limits.READING_MEMORY)} of memory "
            f"or {limits.READING_SECONDS / 60:g} minutes, which are the limits. Export fewer rows or columns."
        ) from None
    if crash == _NO_ROOM:
        # Not a finding, which would be kept with the extract after room had been made.
        raise OSError(errno.ENOSPC, "There is no room to unpack a zip")
    if crash:
        log.error("A check stopped with %s", crash)
        raise _Stopped("The checks stopped on a fault in trialstats itself. The server's log says where.")
    return cast(T, answer)


def _attempt(path: Path, work: Callable[..., Any], *arguments: object) -> tuple[Any, str]:
    """An exception's message may quote trial data, so only its type and the code's locations are handed back."""
    from analyses.extract.archives import NoRoom

    try:
        return work(path, *arguments), ""
    except NoRoom:
        return None, _NO_ROOM
    except MemoryError:
        raise
    except Exception as error:
        places = "".join(f"\n  {frame.filename}:{frame.lineno}" for frame in traceback.extract_tb(error.__traceback__))
        return None, f"{type(error).__name__} at:{places}"


def _with_plan(path: Path, work: Callable[..., T], text: str, file_name: str, *arguments: object) -> T:
    from analyses import engine

    return work(engine.load_plan(text, file_name), path, *arguments)


def _draft_plan(folder: Path, arm: str | None, blinded: bool) -> str | list[Problem]:
    from analyses import engine

    try:
        return engine.draft_plan(folder, arm, blinded=blinded)
    except Fault as fault:
        return fault.problems


def _check_extract(plan: "Plan", folder: Path, cutoff: date, ceiling: Access) -> Checked:
    from analyses import engine

    findings = Findings.model_validate(engine.check_extract(plan, folder, cutoff, ceiling))
    return Checked(_as_stored(findings), queries.lines(findings.problems))


def _check_allocation(plan: "Plan", path: Path) -> Findings:
    from analyses import engine

    return _as_stored(Findings(problems=engine.check_allocation(plan, path)))


def _compare(plan: "Plan", later: Path, earlier: Path, cutoff: date, ceiling: Access) -> Comparison:
    from analyses import engine

    changes = engine.compare_extracts(plan, earlier, later, cutoff, ceiling)
    return Comparison(changes=[Change(**change.model_dump()) for change in changes], queries=queries.lines(changes))


def _holds_sealed_data(plan: "Plan", folder: Path) -> bool:
    from analyses.extract.sealed_data import holds_sealed_data

    return holds_sealed_data(plan, folder)


def _arms(plan: "Plan", path: Path) -> "pd.DataFrame | None":
    from analyses.extract.allocation import Allocation

    if (frame := Allocation.read(plan, path).frame(None)) is None:
        return None
    allocated = [str(factor.allocated) for factor in plan.design.factors.values()]
    return (frame[allocated] if set(allocated) <= set(frame.columns) else frame).astype("str").fillna("")


def _as_stored(findings: Findings) -> Findings:
    """Without each problem's rows."""
    return Findings.model_validate_json(findings.model_dump_json())
