"""Scheduling a meeting and preparing its reports."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from monitoring.access import rules
from monitoring.access.models import Trial
from monitoring.access.pages import actor, announcing, page, render_in_trial, submitted
from monitoring.meetings import actions
from monitoring.meetings.forms import BasisForm, MeetingForm, RunForm
from monitoring.meetings.views.pages import find_meeting, refusing_in, render_meeting


@page("GET", "POST")
def schedule(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.arrange_meeting.require(user, trial)
    form = MeetingForm(submitted(request))
    if form.is_valid():
        with refusing_in(request, form):
            return redirect(actions.schedule(user, trial, form.cleaned_data["date"], form.cleaned_data["cutoff"]))
    return render_in_trial(request, trial, "meetings/schedule.html", form=form)


@page("GET", "POST")
def move(request: HttpRequest, meeting_id: UUID) -> HttpResponse:
    meeting = find_meeting(request, meeting_id, rules.arrange_meeting)
    form = MeetingForm(submitted(request), initial={"date": meeting.date, "cutoff": meeting.cutoff})
    if form.is_valid():
        with refusing_in(request, form):
            actions.move(actor(request), meeting, form.cleaned_data["date"], form.cleaned_data["cutoff"])
            return redirect(meeting)
    return render_meeting(request, meeting, "move", form=form)


@page("GET", "POST")
def cancel(request: HttpRequest, meeting_id: UUID) -> HttpResponse:
    meeting = find_meeting(request, meeting_id, rules.arrange_meeting)
    if request.method != "POST":
        return render_meeting(request, meeting, "cancel")
    with announcing(request):
        actions.cancel(actor(request), meeting)
    return redirect(meeting)


@page("GET", "POST")
def basis(request: HttpRequest, meeting_id: UUID) -> HttpResponse:
    meeting = find_meeting(request, meeting_id, rules.prepare_data)
    form = BasisForm(meeting, submitted(request), could_leak=rules.could_leak(actor(request), meeting.trial))
    if form.is_valid():
        chosen = form.cleaned_data
        with refusing_in(request, form):
            actions.set_basis(actor(request), meeting, chosen["extract"], chosen["plan"], chosen.get("reason", ""))
            return redirect(meeting)
    return render_meeting(request, meeting, "basis", form=form)


@page("POST")
def run_report(request: HttpRequest, meeting_id: UUID) -> HttpResponse:
    meeting = find_meeting(request, meeting_id, rules.prepare_data)
    form = RunForm(request.POST)
    if form.is_valid():
        with announcing(request):
            closed = form.cleaned_data["session"] == "closed"
            return redirect(actions.run_report(actor(request), meeting, closed=closed))
    else:
        messages.error(request, "Choose the open or the closed report.")
    return redirect(meeting)
