"""A meeting's closed session: its minutes, and requests for further analyses."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from monitoring.access import rules
from monitoring.access.pages import actor, page, submitted
from monitoring.meetings import closed_session
from monitoring.meetings.forms import AnswerForm, MinutesForm, RequestForm
from monitoring.meetings.models import AnalysisRequest, Meeting
from monitoring.meetings.views.pages import find_meeting, refusing_in, render_meeting


@page("GET")
def session(request: HttpRequest, meeting_id: UUID) -> HttpResponse:
    meeting = find_meeting(request, meeting_id, rules.see_closed_session)
    user, trial, stands = actor(request), meeting.trial, not meeting.cancelled_at
    return _render(
        request,
        meeting,
        "closed_session",
        writes=stands and rules.write_minutes.allows(user, trial),
        asks=stands and rules.request_analysis.allows(user, trial),
        answers=rules.answer_request.allows(user, trial),
    )


@page("GET", "POST")
def minutes(request: HttpRequest, meeting_id: UUID) -> HttpResponse:
    meeting = find_meeting(request, meeting_id, rules.write_minutes)
    latest = meeting.minutes.first()
    form = MinutesForm(submitted(request), initial={"text": latest.text} if latest else {})
    if form.is_valid():
        with refusing_in(request, form):
            supersedes = form.cleaned_data["supersedes"] or 0
            closed_session.write_minutes(actor(request), meeting, form.cleaned_data["text"], supersedes)
            return redirect(meeting.closed_session_url)
    return _render(request, meeting, "minutes", form=form, latest=latest)


@page("GET", "POST")
def ask(request: HttpRequest, meeting_id: UUID) -> HttpResponse:
    meeting = find_meeting(request, meeting_id, rules.request_analysis)
    form = RequestForm(submitted(request))
    if form.is_valid():
        with refusing_in(request, form):
            closed_session.request_analysis(actor(request), meeting, form.cleaned_data["text"])
            return redirect(meeting.closed_session_url)
    return render_meeting(request, meeting, "ask", closed_page=True, form=form)


@page("GET", "POST")
def answer(request: HttpRequest, request_id: UUID) -> HttpResponse:
    asked = get_object_or_404(AnalysisRequest.objects.defer("text"), pk=request_id)
    meeting = asked.meeting
    rules.answer_request.require(actor(request), meeting.trial)
    form = AnswerForm(meeting.trial, submitted(request))
    if latest := asked.answers.first():
        form.initial = {"text": latest.text, "report": latest.report}
    if form.is_valid():
        with refusing_in(request, form):
            closed_session.answer_request(actor(request), asked, form.cleaned_data["text"], form.cleaned_data["report"])
            return redirect(meeting.closed_session_url)
    return _render(request, meeting, "answer", form=form, asked=asked, latest=latest)


def _render(request: HttpRequest, meeting: Meeting, name: str, **context: object) -> HttpResponse:
    closed_session.record_reading(actor(request), meeting)
    return render_meeting(request, meeting, name, closed_page=True, **context)
