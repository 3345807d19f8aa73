"""Which reports belong to which meeting.

A report belongs to a meeting by what it was made from, wherever it was started. Only `papers_for` knows its reader:
before showing what the other functions return, ask `rules.see_report`.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from analyses.blinding import View
from monitoring.access import rules
from monitoring.access.models import User
from monitoring.meetings.models import Basis, Meeting
from monitoring.reports.models import Run


@dataclass(frozen=True)
class Paper:
    run: Run
    off_basis: bool
    """Whether it was made from another extract or plan version than the meeting now has."""


@dataclass(frozen=True)
class Papers:
    """A meeting's reports as one person sees them."""

    listed: list[Paper]

    @property
    def in_force(self) -> list[Paper]:
        """The closed report to read, then the open one."""
        released = [paper for paper in self.listed if _is_in_force(paper.run)]
        firsts = (next((p for p in released if p.run.is_closed == closed), None) for closed in (True, False))
        return [paper for paper in firsts if paper]

    @property
    def are_mismatched(self) -> bool:
        return len({_inputs(paper.run) for paper in self.in_force}) > 1


def papers_for(user: User, meeting: Meeting) -> Papers:
    basis = meeting.basis
    runs = rules.readable(user, meeting.trial, reports_of(meeting))
    return Papers([Paper(run, off_basis=not _is_made_from(run, basis)) for run in runs])


def reports_of(meeting: Meeting) -> list[Run]:
    """Runs on its basis, then reports released on an earlier one, with their corrections. Latest first in each."""
    bases = list(meeting.bases.all())
    runs = Run.objects.filter(trial=meeting.trial, extract__in=[basis.extract_id for basis in bases])
    released = [run for run in runs.released() if any(_is_made_from(run, basis) for basis in bases)]
    drafts = runs.filter(released_at=None, view__in=[View.OPEN, meeting.trial.dmc_view])
    found = {later for run in released for later in _with_corrections(run)}
    found |= {run for run in drafts if _is_made_from(run, bases[0])}
    latest_first = sorted(found, key=lambda run: run.released_at or run.queued_at, reverse=True)
    return sorted(latest_first, key=lambda run: not _is_made_from(run, bases[0]))


def meeting_of(run: Run) -> Meeting | None:
    """If meetings share an extract and a plan version, the first of them."""
    meetings = Meeting.objects.standing().filter(trial=run.trial).order_by("date")
    return next((meeting for meeting in meetings if run in reports_of(meeting)), None)


def earlier_reports(run: Run, meeting: Meeting | None) -> list[Run]:
    """For each meeting before this one, its report in force in the run's view, if its data are older. Oldest first."""
    meetings = Meeting.objects.standing().filter(trial=run.trial).order_by("date")
    found = []
    for before in meetings.filter(date__lt=meeting.date) if meeting else meetings:
        report = next((each for each in reports_of(before) if each.view == run.view and _is_in_force(each)), None)
        if report and report not in found and report.extract.cutoff < run.extract.cutoff:
            found.append(report)
    return found


def _inputs(made: Run | Basis) -> tuple[object, object]:
    return made.extract_id, made.plan_version_id


def _is_made_from(run: Run, basis: Basis | None) -> bool:
    return basis is not None and _inputs(run) == _inputs(basis)


def _is_in_force(run: Run) -> bool:
    return run.is_released and not run.superseded_by


def _with_corrections(run: Run | None) -> Iterator[Run]:
    while run:
        yield run
        run = run.superseded_by
