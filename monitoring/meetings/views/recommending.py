"""The one place where words pass from the closed session to everyone, so it takes two steps."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from monitoring.access import rules
from monitoring.access.models import Membership
from monitoring.access.pages import actor, page, submitted
from monitoring.meetings import actions
from monitoring.meetings.forms import RecommendationForm
from monitoring.meetings.models import Meeting
from monitoring.meetings.views.pages import find_meeting, refusing_in, render_meeting


@page("GET", "POST")
def recommend(request: HttpRequest, meeting_id: UUID) -> HttpResponse:
    meeting = find_meeting(request, meeting_id, rules.recommend)
    before = meeting.recommendation
    initial = {"decision": before.decision, "note": before.note} if before else {}
    form = RecommendationForm(submitted(request), initial=initial)
    if form.is_valid() and "edit" not in request.POST:
        decision, note = form.cleaned_data["decision"], form.cleaned_data["note"]
        with refusing_in(request, form):
            actions.check_recommendation(meeting, decision, note)
            if "nothing_closed" not in request.POST:
                return _confirmation(request, meeting, form)
            actions.recommend(actor(request), meeting, decision, note)
            messages.success(request, "The recommendation is issued.")
            return redirect(meeting)
    return render_meeting(request, meeting, "recommend", form=form)


def _confirmation(request: HttpRequest, meeting: Meeting, form: RecommendationForm) -> HttpResponse:
    blinded = Membership.objects.active().blinded().filter(trial=meeting.trial).select_related("user")
    return render_meeting(request, meeting, "confirm", form=form, readers=blinded.order_by("role", "user__name"))
