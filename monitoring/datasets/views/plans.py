"""Plan versions. A plan names the arms and outcomes, so only statisticians read it."""

from collections.abc import Sequence
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from analyses.problems import Fault
from monitoring.access import rules
from monitoring.access.models import Trial
from monitoring.access.pages import actor, announcing, attachment, page, refused, render_in_trial, submitted
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.datasets import plan_actions, reopening, review
from monitoring.datasets.models import Extract, PlanVersion
from monitoring.datasets.plan_forms import PlanForm
from monitoring.datasets.views.history import amendments_for
from monitoring.datasets.views.versions import read_version, visible_version


@page("GET", "POST")
def upload_plan(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(user, trial)
    latest = trial.plan_versions.first()
    form, problems = PlanForm(submitted(request), request.FILES or None, amends=latest is not None), []
    if form.is_valid():
        file, reason = form.cleaned_data["plan"], form.cleaned_data.get("reason", "")
        closed = request.POST.get("save") == "closed"
        before = PlanVersion.series(trial, closed=closed).first()
        try:
            version = plan_actions.add_plan(user, trial, file.name, file.read(), reason, closed=closed)
        except rules.Refusal as refusal:
            form.add_error(None, refused(request, refusal))
        except Fault as fault:
            problems = fault.problems
        else:
            announce_saved(request, version, is_new=version != before)
            return redirect(version)
    return render_in_trial(
        request,
        trial,
        "datasets/upload_plan.html",
        form=form,
        problems=problems,
        latest=latest,
        could_leak=rules.could_leak(user, trial),
        may_close=latest is not None and rules.see_closed_plans.allows(user, trial),
    )


def announce_saved(request: HttpRequest, version: PlanVersion, *, is_new: bool) -> None:
    messages.success(request, f"{version} {'is saved' if is_new else 'has the same text, so no version was added'}.")


@page("GET")
def plan(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    user, version = actor(request), read_version(request, plan_id)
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
        latest=PlanVersion.series(version.trial, closed=version.closed).first(),
        readership=_readership(version),
        extracts=Extract.objects.accepted().filter(trial=version.trial),
        amendment=amendment,
        reopened=reopened,
        approves=approves,
        predictors=predictors,
        closed_page=version.closed or closed or bool(predictors),
    )


@page("GET")
def plan_file(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    version = read_version(request, plan_id)
    name = f"{'CLOSED-' if version.closed else ''}plan-{version.number}.yaml"
    return attachment(version.text, "application/yaml", version.trial, name)


@page("POST")
def approve_plan(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    version = visible_version(request, plan_id)
    with announcing(request, f"{version} is approved."):
        plan_actions.approve_plan(actor(request), version)
    return redirect(version)


@page("POST")
def sign_off_plan(request: HttpRequest, plan_id: UUID) -> HttpResponse:
    version = visible_version(request, plan_id)
    with announcing(request, f"{version} is signed off."):
        plan_actions.sign_off_plan(actor(request), version)
    return redirect(version)


def _readership(version: PlanVersion) -> Sequence[object]:
    """A version that a later release refuses must still open, so that it can be mended."""
    from analyses import engine

    try:
        return engine.readership(version.load())
    except Fault:
        return []
