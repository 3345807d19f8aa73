"""Plan versions. A plan names the arms and outcomes, so only statisticians read it."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from analyses.problems import Fault
from monitoring.access import rules
from monitoring.access.models import Trial
from monitoring.access.pages import actor, announcing, attachment, page, render_in_trial, submitted
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.datasets import plan_actions, reopening, review
from monitoring.datasets.amendments import sight_of
from monitoring.datasets.models import PlanVersion, Sight
from monitoring.datasets.plan_forms import PlanForm
from monitoring.datasets.views.history import amendments_for


@page("GET", "POST")
def upload_plan(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(user, trial)
    latest = trial.plan_versions.first()
    form, problems = PlanForm(submitted(request), request.FILES or None, amends=latest is not None), []
    if form.is_valid():
        file, reason = form.cleaned_data["plan"], form.cleaned_data.get("reason", "")
        try:
            version = plan_actions.add_plan(user, trial, file.name, file.read(), reason)
        except Fault as fault:
            problems = fault.problems
        else:
            outcome = "is the same as this file, so no version was added" if version == latest else "is saved"
            messages.success(request, f"{version} {outcome}.")
            return redirect(version)
    unblinded = latest is not None and sight_of(user, trial) == Sight.CLOSED_ROLE
    return render_in_trial(
        request, trial, "datasets/upload_plan.html", form=form, problems=problems, unblinded=unblinded
    )


@page("GET")
def plan(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    user, version = actor(request), _version(request, plan_id)
    [amendment], closed = amendments_for(user, version.trial, [version])
    reopened, approves = reopening.reopened(version), rules.approve_plan.allows(user, version.trial)
    predictors = review.latest(version).predictors if reopened and approves and not version.approved_at else []
    if predictors:
        record(
            user,
            version.trial,
            Topic.VIEW,
            "Read which open columns predict the arm",
            version,
            True,
            Exposure.UNBLINDED,
        )
    return render_in_trial(
        request,
        version.trial,
        "datasets/plan.html",
        version=version,
        latest=version.trial.plan_versions.first(),
        amendment=amendment,
        reopened=reopened,
        approves=approves,
        predictors=predictors,
        closed_page=closed or bool(predictors),
    )


@page("GET")
def plan_file(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    version = _version(request, plan_id)
    return attachment(version.text, "application/yaml", version.trial, f"plan-{version.number}.yaml")


@page("POST")
def approve_plan(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    version = _version(request, plan_id)
    with announcing(request, f"{version} is approved."):
        plan_actions.approve_plan(actor(request), version)
    return redirect(version)


@page("POST")
def sign_off_plan(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    version = _version(request, plan_id)
    with announcing(request, f"{version} is signed off."):
        plan_actions.sign_off_plan(actor(request), version)
    return redirect(version)


def _version(request: HttpRequest, plan_id: UUID) -> PlanVersion:
    version = get_object_or_404(PlanVersion, pk=plan_id)
    rules.see_plan.require(actor(request), version.trial)
    return version
