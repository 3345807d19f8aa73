"""A plan's amendments, and the difference between any two of its versions."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.access.pages import actor, page, render_in_trial
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.datasets.amendments import Amendment, as_known_to, difference
from monitoring.datasets.models import PlanVersion
from monitoring.datasets.views.versions import read_version


@page("GET")
def plan_history(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(user, trial)
    versions = PlanVersion.with_closed if rules.see_closed_plans.allows(user, trial) else PlanVersion.objects
    listed = versions.filter(trial=trial).defer("text").select_related("uploaded_by", "signed_off_by")
    amendments, closed = amendments_for(user, trial, list(listed.order_by("-uploaded_at", "-number")))
    return render_in_trial(request, trial, "datasets/plan_history.html", amendments=amendments, closed_page=closed)


@page("GET")
def plan_changes(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    """Since the version that `since` names, which is by default the shared one before."""
    version = read_version(request, plan_id)
    versions = PlanVersion.with_closed if version.closed else PlanVersion.objects
    others = {
        f"{'closed-' if each.closed else ''}{each.number}": each
        for each in versions.filter(trial=version.trial).order_by("closed", "-number").defer("text")
    }
    since = request.GET.get("since", str(max(version.follows, 1)))
    if since not in others:
        raise rules.Hidden
    earlier, later = sorted([others[since], version], key=lambda each: (each.position, each.number))
    return render_in_trial(
        request,
        version.trial,
        "datasets/plan_changes.html",
        version=version,
        earlier=earlier,
        later=later,
        others=others.items(),
        since=since,
        passages=difference(earlier.text, later.text),
        closed_page=version.closed,
    )


def amendments_for(user: User, trial: Trial, versions: list[PlanVersion]) -> tuple[list[Amendment], bool]:
    """Also whether they make the page a closed one, whose reading is recorded."""
    amendments = as_known_to(user, trial, versions)
    closed = any(each.version.closed or (each.shows_closed and not trial.unblinded_at) for each in amendments)
    if closed:
        record(user, trial, Topic.VIEW, "Read the closed part of the plan's history", closed=True)
    return amendments, closed
