"""Asking for the code, deciding, and looking at it. These pages are the DMC's alone."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from analyses.blinding import View
from monitoring.access import rules
from monitoring.access.models import Trial
from monitoring.access.pages import actor, announcing, page, refused, render_in_trial, submitted
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.blind import coding
from monitoring.blind.forms import CodeRequestForm, DecisionForm
from monitoring.blind.models import CodeRequest
from monitoring.reports.models import Run


@page("GET", "POST")
def requests(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.see_code_requests.require(user, trial)
    form = CodeRequestForm(submitted(request))
    if form.is_valid():
        try:
            coding.ask_for_code(user, trial, form.cleaned_data["reason"])
        except rules.Refusal as refusal:
            form.add_error(None, refused(request, refusal))
        else:
            return redirect("code-requests", trial.pk)
    record(user, trial, Topic.VIEW, "Viewed the requests for the code", closed=True)
    return render_in_trial(
        request,
        trial,
        "blind/requests.html",
        closed_page=True,
        form=form,
        asked=CodeRequest.objects.filter(trial=trial).select_related("asked_by", "decided_by"),
        has_code=Run.objects.released().filter(trial=trial, view=View.CODED).exists(),
        is_waiting=CodeRequest.objects.filter(trial=trial, asked_by=user, granted=None).exists(),
        revealed=rules.see_code.allows(user, trial),
        decides=rules.decide_on_code.allows(user, trial),
    )


@page("GET", "POST")
def decide(request: HttpRequest, request_id: UUID) -> HttpResponse:
    user, asked = actor(request), get_object_or_404(CodeRequest, pk=request_id)
    trial = asked.trial
    rules.decide_on_code.require(user, trial)
    form = DecisionForm(submitted(request))
    if form.is_valid():
        with announcing(request):
            coding.decide_on_code(user, asked, grant=form.cleaned_data["decision"] == "reveal")
    if form.is_valid() or asked.granted is not None:
        return redirect("code-requests", trial.pk)
    if form.is_bound:
        messages.error(request, "Choose to reveal the code or to decline.")
    record(user, trial, Topic.VIEW, "Viewed a request for the code", asked, closed=True)
    return render_in_trial(request, trial, "blind/decide.html", closed_page=True, asked=asked)


@page("GET")
def code(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    trial = get_object_or_404(Trial, pk=trial_id)
    meanings = coding.look_at_code(actor(request), trial)
    return render_in_trial(request, trial, "blind/code.html", closed_page=True, meanings=meanings)
