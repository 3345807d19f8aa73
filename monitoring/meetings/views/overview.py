"""The list of meetings and a meeting's page. Neither holds a result or any closed text."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from analyses.blinding import View
from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.access.pages import actor, page, render_in_trial
from monitoring.meetings.models import Meeting
from monitoring.meetings.papers import papers_for
from monitoring.meetings.views.pages import find_meeting, render_meeting


@page("GET")
def meetings(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.see_trial.require(user, trial)
    rows = [
        {"meeting": meeting, "papers": papers_for(user, meeting), "unanswered": _unanswered(user, meeting)}
        for meeting in Meeting.objects.filter(trial=trial).select_related("trial")
    ]
    arranges = rules.arrange_meeting.allows(user, trial)
    return render_in_trial(request, trial, "meetings/meetings.html", rows=rows, arranges=arranges)


@page("GET")
def meeting(request: HttpRequest, meeting_id: UUID) -> HttpResponse:
    meeting = find_meeting(request, meeting_id, rules.see_trial)
    user, trial, stands = actor(request), meeting.trial, not meeting.cancelled_at
    return render_meeting(
        request,
        meeting,
        "meeting",
        basis=meeting.basis,
        papers=papers_for(user, meeting),
        unanswered=_unanswered(user, meeting),
        arranges=stands and not meeting.recommendation and rules.arrange_meeting.allows(user, trial),
        runs_open=stands and rules.start_run.allows(user, trial, View.OPEN),
        runs_closed=rules.start_run.allows(user, trial, View(trial.dmc_view)),
        recommends=stands and rules.recommend.allows(user, trial),
        in_closed_session=rules.see_closed_session.allows(user, trial),
    )


def _unanswered(user: User, meeting: Meeting) -> int:
    return meeting.requests.filter(answers=None).count() if rules.see_closed_session.allows(user, meeting.trial) else 0
