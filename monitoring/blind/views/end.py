"""Locking the data, and final unblinding."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from monitoring.access import rules
from monitoring.access.models import Membership, Trial
from monitoring.access.pages import actor, announcing, page, render_in_trial, submitted
from monitoring.blind import ending
from monitoring.blind.forms import AgreementForm, ProposalForm, UnlockForm
from monitoring.blind.models import DataLock, Unblinding
from monitoring.reports.forms import PlanAndExtractForm
from monitoring.reports.unchanging import Altered


@page("POST")
def lock(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(user, trial)
    form = PlanAndExtractForm(trial, request.POST)
    if form.is_valid():
        with announcing(request, "The data are locked."):
            ending.lock_data(user, form.cleaned_data["plan"], form.cleaned_data["extract"])
    else:
        messages.error(request, "Choose one of this trial's plan versions and one of its accepted extracts.")
    return redirect("blind", trial.pk)


@page("GET", "POST")
def unlock(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(user, trial)
    form = UnlockForm(submitted(request), confirms=rules.could_leak(user, trial))
    if form.is_valid():
        with announcing(request, "The data are unlocked."):
            ending.unlock_data(user, trial, form.cleaned_data["reason"])
    if form.is_valid() or not trial.locked_at or trial.unblinded_at:
        return redirect("blind", trial.pk)
    return render_in_trial(request, trial, "blind/unlock.html", form=form)


@page("GET", "POST")
def propose(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_final_report.require(user, trial)
    lock = DataLock.current(trial)
    if lock is None or Unblinding.current(trial):
        return redirect("blind", trial.pk)
    form = ProposalForm(lock.candidates(), submitted(request))
    if form.is_valid():
        with announcing(request, "Final unblinding is proposed. Someone else must now agree."):
            ending.propose_unblinding(user, form.cleaned_data["report"])
        return redirect("blind", trial.pk)
    drafts = lock.candidates()
    return render_in_trial(request, trial, "blind/propose.html", closed_page=True, form=form, lock=lock, drafts=drafts)


@page("GET", "POST")
def agree(request: HttpRequest, proposal_id: UUID) -> HttpResponse:
    user, proposal = actor(request), get_object_or_404(Unblinding, pk=proposal_id)
    trial = proposal.trial
    rules.agree_to_unblinding.require(user, trial, proposal.proposed_by)
    form = AgreementForm(submitted(request))
    if form.is_valid():
        try:
            with announcing(request, "The trial is unblinded, and the final report is released."):
                ending.agree_to_unblinding(user, proposal)
        except Altered:
            messages.error(request, "The proposed report does not match its digest. Withdraw the proposal.")
    if form.is_valid() or proposal.withdrawn_at or proposal.agreed_by:
        return redirect("blind", trial.pk)
    team = Membership.objects.active().filter(trial=trial).blinded().select_related("user").order_by("role")
    return render_in_trial(request, trial, "blind/agree.html", form=form, proposal=proposal, team=team)


@page("POST")
def withdraw(request: HttpRequest, proposal_id: UUID) -> HttpResponse:
    proposal = get_object_or_404(Unblinding, pk=proposal_id)
    with announcing(request, "The proposal is withdrawn."):
        ending.withdraw_unblinding(actor(request), proposal)
    return redirect("blind", proposal.trial_id)
