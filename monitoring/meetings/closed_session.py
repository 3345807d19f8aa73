"""What the DMC and its statistician write to each other. Each action asks the rules and runs in one transaction."""

from django.db import models, transaction

from analyses.blinding import View
from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.access.roles import CLOSED_ROLES
from monitoring.access.rules import Refusal
from monitoring.access.rules.blind import dmc_is_coded, is_code_revealed
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.meetings.actions import take_up
from monitoring.meetings.audience import tell
from monitoring.meetings.models import AnalysisRequest, Answer, Meeting, Minutes
from monitoring.reports.models import Run, RunQuerySet


@transaction.atomic
def write_minutes(actor: User, meeting: Meeting, text: str, supersedes: int = 0) -> Minutes:
    """`supersedes` is the version that the writer started from, so that no one replaces words they have not seen."""
    take_up(actor, meeting, rules.write_minutes)
    before = meeting.minutes.first()
    if before and before.text == text:
        return before
    if before and before.number != supersedes:
        raise Refusal(f"{before.author} saved version {before.number} meanwhile. Read it below, then save again.")
    minutes = meeting.minutes.create(number=meeting.minutes.count() + 1, author=actor, text=text)
    sentence = f"Wrote version {minutes.number} of the closed minutes of the {meeting}"
    record(actor, meeting.trial, Topic.MEETING, sentence, minutes, closed=True)
    return minutes


@transaction.atomic
def request_analysis(actor: User, meeting: Meeting, text: str) -> AnalysisRequest:
    """Sending the same words twice gives one request."""
    take_up(actor, meeting, rules.request_analysis)
    before = meeting.requests.filter(author=actor).last()
    if before and before.text == text:
        return before
    asked = meeting.requests.create(author=actor, text=text)
    _announce(actor, meeting, f"Asked for a further analysis for the {meeting}", asked)
    return asked


@transaction.atomic
def answer_request(actor: User, asked: AnalysisRequest, text: str, report: Run | None = None) -> Answer:
    """A request can still be answered after its meeting is cancelled."""
    meeting = asked.meeting
    meeting.trial.lock()
    rules.answer_request.require(actor, meeting.trial)
    if report and report not in linkable_reports(meeting.trial):
        raise Refusal("Link a released closed report, in the view that this trial’s DMC reads.")
    before = asked.answers.first()
    if before and (before.text, before.report) == (text, report):
        return before
    answer = asked.answers.create(number=asked.answers.count() + 1, author=actor, text=text, report=report)
    _announce(actor, meeting, f"Answered a request for a further analysis for the {meeting}", answer)
    return answer


def linkable_reports(trial: Trial) -> RunQuerySet:
    views = [View.CODED] if dmc_is_coded(trial) else [View.CODED, View.UNBLINDED]
    return Run.objects.released().filter(trial=trial, view__in=views)


def record_reading(actor: User, meeting: Meeting) -> None:
    """What is written in a closed session may quote its reports, so reading it counts as seeing their view."""
    exposure = Exposure.NONE
    if meeting.minutes.exists() or meeting.requests.exists():
        coded = meeting.trial.dmc_view == View.CODED and not is_code_revealed(meeting.trial)
        exposure = Exposure.CODED if coded else Exposure.UNBLINDED
    sentence = f"Viewed the closed session of the {meeting}"
    record(actor, meeting.trial, Topic.VIEW, sentence, meeting, closed=True, exposure=exposure)


def _announce(actor: User, meeting: Meeting, sentence: str, subject: models.Model) -> None:
    record(actor, meeting.trial, Topic.MEETING, sentence, subject, closed=True)
    tell(CLOSED_ROLES, actor, meeting.trial, meeting.closed_session_url)
