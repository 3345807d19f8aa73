from django import template
from django.utils import timezone

from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.meetings.models import Meeting, Recommendation

register = template.Library()


@register.inclusion_tag("meetings/outlook.html")
def meeting_outlook(user: User, trial: Trial) -> dict[str, object]:
    """A trial's next meeting and latest recommendation, for any page."""
    rules.see_trial.require(user, trial)
    to_come = Meeting.objects.standing().filter(trial=trial, date__gte=timezone.localdate(), recommendations=None)
    issued = Recommendation.objects.filter(meeting__trial=trial).select_related("meeting")
    return {"next": to_come.order_by("date").first(), "latest": issued.order_by("meeting__date", "number").last()}
