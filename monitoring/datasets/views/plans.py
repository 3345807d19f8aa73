"""Plan versions. A plan names the arms and outcomes, so only statisticians read it."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from analyses.problems import Fault
from monitoring.access import rules
from monitoring.access.models import Trial
from monitoring.access.pages import actor, announcing, attachment, page, render_in_trial, submitted
from monitoring.datasets import actions
from monitoring.datasets.forms import PlanForm
from monitoring.datasets.models import PlanVersion


@page("GET", "POST")
def upload_plan(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(user, trial)
    form, problems = PlanForm(submitted(request), request.FILES or None), []
    if form.is_valid():
        file, latest = form.cleaned_data["plan"], trial.plan_versions.first()
        try:
            version = actions.add_plan(user, trial, file.name, file.read())
        except Fault as fault:
            problems = fault.problems
        else:
            outcome = "is the same as this file, so no version was added" if version == latest else "is saved"
            messages.success(request, f"{version} {outcome}.")
            return redirect(version)
    return render_in_trial(request, trial, "datasets/upload_plan.html", form=form, problems=problems)


@page("GET")
def plan(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    version = _version(request, plan_id)
    return render_in_trial(
        request,
        version.trial,
        "datasets/plan.html",
        version=version,
        latest=version.trial.plan_versions.first(),
        reopened=version.reopened(),
        approves=rules.approve_plan.allows(actor(request), version.trial),
    )


@page("GET")
def plan_file(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    version = _version(request, plan_id)
    return attachment(version.text, "application/yaml", version.trial, f"plan-{version.number}.yaml")


@page("POST")
def approve_plan(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    version = _version(request, plan_id)
    with announcing(request, f"{version} is approved."):
        actions.approve_plan(actor(request), version)
    return redirect(version)


def _version(request: HttpRequest, plan_id: UUID) -> PlanVersion:
    version = get_object_or_404(PlanVersion, pk=plan_id)
    rules.see_plan.require(actor(request), version.trial)
    return version
