"""Where a trial's blind stands. Nothing that the DMC does changes this page for a blinded reader."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.access.pages import actor, announcing, page, render_in_trial
from monitoring.blind import coding
from monitoring.blind.forms import DmcViewForm
from monitoring.blind.models import CodeRequest, DataLock, Unblinding
from monitoring.datasets.models import Extract
from monitoring.reports.forms import PlanAndExtractForm


@page("GET")
def blind(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.see_trial.require(user, trial)
    proposal = Unblinding.current(trial)
    locks = Extract.objects.accepted().filter(trial=trial).exists() and rules.lock_data.allows(user, trial)
    return render_in_trial(
        request,
        trial,
        "blind/blind.html",
        lock=DataLock.current(trial),
        undone=DataLock.objects.filter(trial=trial).exclude(unlocked_at=None),
        lock_form=PlanAndExtractForm(trial) if locks else None,
        proposal=proposal,
        proposes=rules.propose_unblinding.allows(user, trial),
        agrees=proposal and rules.agree_to_unblinding.allows(user, trial, proposal.proposed_by),
        withdraws=rules.withdraw_unblinding.allows(user, trial),
        **(_dmc_view(user, trial) if rules.see_dmc_view.allows(user, trial) else {}),
    )


@page("POST")
def set_dmc_view(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    form = DmcViewForm(request.POST)
    with announcing(request, "The setting is saved." if form.is_valid() else ""):
        rules.set_dmc_view.require(user, trial)
        if form.is_valid():
            coding.set_dmc_view(user, trial, form.cleaned_data["view"])
        else:
            messages.error(request, "Choose coded or unblinded reports.")
    return redirect("blind", trial.pk)


def _dmc_view(user: User, trial: Trial) -> dict[str, object]:
    from analyses import engine

    sets, version = rules.set_dmc_view.allows(user, trial), trial.plan_versions.first()
    advised = sets or rules.prepare_data.allows(user, trial)
    in_dmc = rules.see_code_requests.allows(user, trial)
    return {
        "dmc_view": trial.dmc_view,
        "sets_view": sets,
        "advice": engine.coding_advice(version.load()) if advised and version else [],
        "lacks_plan": version is None,
        "in_dmc": in_dmc,
        "waiting": CodeRequest.objects.filter(trial=trial, granted=None).count() if in_dmc else 0,
    }
