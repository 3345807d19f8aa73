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


@page("GET")
def plan_history(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(user, trial)
    versions = trial.plan_versions.defer("text").select_related("uploaded_by", "signed_off_by")
    amendments, closed = amendments_for(user, trial, list(versions))
    return render_in_trial(request, trial, "datasets/plan_history.html", amendments=amendments, closed_page=closed)


@page("GET")
def plan_changes(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    """Since the version numbered `since`, which is by default the one before."""
    version = get_object_or_404(PlanVersion, pk=plan_id)
    rules.see_plan.require(actor(request), version.trial)
    numbers = [str(number) for number in version.trial.plan_versions.values_list("number", flat=True)]
    since = request.GET.get("since", str(max(version.number - 1, 1)))
    if since not in numbers:
        raise rules.Hidden
    other = version.trial.plan_versions.get(number=since)
    earlier, later = sorted([other, version], key=lambda each: each.number)
    return render_in_trial(
        request,
        version.trial,
        "datasets/plan_changes.html",
        version=version,
        earlier=earlier,
        later=later,
        numbers=numbers,
        since=since,
        passages=difference(earlier.text, later.text),
    )


def amendments_for(user: User, trial: Trial, versions: list[PlanVersion]) -> tuple[list[Amendment], bool]:
    """Also whether they make the page a closed one, whose reading is recorded."""
    amendments = as_known_to(user, trial, versions)
    if closed := not trial.unblinded_at and any(amendment.shows_closed for amendment in amendments):
        record(user, trial, Topic.VIEW, "Read the closed part of the plan's history", closed=True)
    return amendments, closed
