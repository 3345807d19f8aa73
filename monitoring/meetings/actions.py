"""What people do to a meeting in the open. Each action asks the rules and runs in one transaction.

No outcome here depends on anything closed: a blinded person could learn of it from a refusal.
"""

from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone

from analyses.blinding import View
from analyses.display.dates import long_date
from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.access.roles import Role
from monitoring.access.rules import Refusal, Rule
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.datasets.models import Extract, PlanVersion
from monitoring.meetings.audience import tell
from monitoring.meetings.models import Basis, Decision, Meeting, Recommendation
from monitoring.reports import actions as reports
from monitoring.reports.models import Run


@transaction.atomic
def schedule(actor: User, trial: Trial, day: date, cutoff: date) -> Meeting:
    trial.lock()
    rules.arrange_meeting.require(actor, trial)
    meeting = Meeting(trial=trial, date=day, cutoff=cutoff)
    _check_dates(meeting, day, cutoff)
    meeting.save()
    record(actor, trial, Topic.MEETING, f"Scheduled a meeting for {_dates(meeting)}", meeting)
    return meeting


@transaction.atomic
def move(actor: User, meeting: Meeting, day: date, cutoff: date) -> None:
    take_up(actor, meeting, rules.arrange_meeting)
    _check_not_concluded(meeting)
    _check_dates(meeting, day, cutoff)
    if (day, cutoff) == (meeting.date, meeting.cutoff):
        return
    before = _dates(meeting)
    meeting.date, meeting.cutoff = day, cutoff
    meeting.save()
    record(actor, meeting.trial, Topic.MEETING, f"Moved the meeting of {before} to {_dates(meeting)}", meeting)


@transaction.atomic
def cancel(actor: User, meeting: Meeting) -> None:
    take_up(actor, meeting, rules.arrange_meeting)
    _check_not_concluded(meeting)
    meeting.cancelled_at = timezone.now()
    meeting.save()
    record(actor, meeting.trial, Topic.MEETING, f"Cancelled the {meeting}", meeting)


@transaction.atomic
def set_basis(actor: User, meeting: Meeting, extract: Extract, version: PlanVersion, reason: str = "") -> Basis:
    """Every change is a correction, released report or not. Otherwise this would show that a closed one is out."""
    take_up(actor, meeting, rules.prepare_data)
    if extract.trial != meeting.trial or version.trial != meeting.trial or version.closed or not extract.is_accepted:
        raise rules.Hidden
    _check_cutoff(meeting, extract)
    before = meeting.basis
    if before and (before.extract, before.plan_version) == (extract, version):
        return before
    if before and not reason.strip():
        raise Refusal("Say why the meeting’s extract or plan version is changing.")
    basis = meeting.bases.create(
        number=meeting.bases.count() + 1, author=actor, extract=extract, plan_version=version, reason=reason
    )
    inputs = f"extract {extract.number} and plan version {version.number}"
    sentence = f"Corrected the {meeting} to use {inputs}" if before else f"Gave {inputs} to the {meeting}"
    record(actor, meeting.trial, Topic.MEETING, sentence, meeting)
    return basis


@transaction.atomic
def run_report(actor: User, meeting: Meeting, *, closed: bool) -> Run:
    take_up(actor, meeting, rules.prepare_data)
    view = View(meeting.trial.dmc_view) if closed else View.OPEN
    rules.start_run.require(actor, meeting.trial, view)
    basis = meeting.basis
    if basis is None:
        raise Refusal("Choose the meeting’s extract and plan version first.")
    _check_cutoff(meeting, basis.extract)
    return reports.start_run(actor, basis.plan_version, basis.extract, view)


@transaction.atomic
def recommend(actor: User, meeting: Meeting, decision: Decision, note: str) -> Recommendation:
    """Issuing the same words twice gives one recommendation."""
    take_up(actor, meeting, rules.recommend)
    check_recommendation(meeting, decision, note)
    before = meeting.recommendation
    if before and (before.decision, before.note) == (decision, note):
        return before
    issued = meeting.recommendations.create(
        number=meeting.recommendations.count() + 1, author=actor, decision=decision, note=note
    )
    sentence = f"Issued version {issued.number} of the recommendation of the {meeting}"
    record(actor, meeting.trial, Topic.MEETING, sentence, issued)
    tell(set(Role), actor, meeting.trial, meeting.get_absolute_url())
    return issued


def check_recommendation(meeting: Meeting, decision: Decision, note: str) -> None:
    # It may already be tomorrow where the chair is.
    if meeting.date > timezone.localdate() + timedelta(days=1):
        raise Refusal("This meeting is still to come. If it was held early, move it to that day first.")
    if decision != Decision.CONTINUE and not note.strip():
        raise Refusal("Say in the outward note what the trial’s team should do.")


def take_up(actor: User, meeting: Meeting, rule: Rule[[User, Trial]]) -> None:
    """How an action on a meeting starts: with the trial locked, the rule asked, and the meeting still on."""
    trial = meeting.trial
    trial.lock()
    rule.require(actor, trial)
    meeting.refresh_from_db(fields=["date", "cutoff", "cancelled_at"])
    if meeting.cancelled_at:
        raise Refusal("This meeting has been cancelled.")


def _dates(meeting: Meeting) -> str:
    return f"{long_date(meeting.date)} (data cut-off {long_date(meeting.cutoff)})"


def _check_dates(meeting: Meeting, day: date, cutoff: date) -> None:
    if cutoff > day:
        raise Refusal("The data cut-off cannot be after the meeting.")
    if Meeting.objects.standing().filter(trial=meeting.trial, date=day).exclude(pk=meeting.pk).exists():
        raise Refusal(f"There is already a meeting on {long_date(day)}.")


def _check_not_concluded(meeting: Meeting) -> None:
    if meeting.recommendation:
        raise Refusal("This meeting has made its recommendation, so it cannot be moved or cancelled.")


def _check_cutoff(meeting: Meeting, extract: Extract) -> None:
    if extract.cutoff != meeting.cutoff:
        raise Refusal(
            f"{extract} has data to {long_date(extract.cutoff)}, but the meeting’s cut-off is "
            f"{long_date(meeting.cutoff)}. Choose another extract, or change the cut-off."
        )
