"""What the pages of a meeting share."""

from collections.abc import Iterator
from contextlib import contextmanager
from uuid import UUID

from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from monitoring.access.models import Trial, User
from monitoring.access.pages import actor, refused, render_in_trial
from monitoring.access.rules import Refusal, Rule
from monitoring.meetings.models import Meeting


def find_meeting(request: HttpRequest, meeting_id: UUID, rule: Rule[[User, Trial]]) -> Meeting:
    meeting = get_object_or_404(Meeting.objects.select_related("trial"), pk=meeting_id)
    rule.require(actor(request), meeting.trial)
    return meeting


def render_meeting(request: HttpRequest, meeting: Meeting, name: str, **context: object) -> HttpResponse:
    return render_in_trial(request, meeting.trial, f"meetings/{name}.html", meeting=meeting, **context)


@contextmanager
def refusing_in(request: HttpRequest, form: Form) -> Iterator[None]:
    """Show a refusal above the form, so that what was typed is not lost."""
    try:
        yield
    except Refusal as refusal:
        form.add_error(None, refused(request, refusal))
