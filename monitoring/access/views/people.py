"""Who holds which role in a trial, and changes to that."""

from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from monitoring.access import actions, rules
from monitoring.access.forms import InvitationForm
from monitoring.access.models import Invitation, Membership, Trial
from monitoring.access.pages import actor, announcing, page, refused, render_in_trial, submitted
from monitoring.access.roles import Role


@page("GET")
def people(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.see_trial.require(user, trial)
    manages, approves = rules.manage_people.allows(user, trial), rules.approve_closed_role.allows(user, trial)
    everyone = Membership.objects.filter(trial=trial).select_related("user", "invited_by").order_by("user__name")
    invitations = Invitation.objects.outstanding().filter(trial=trial).order_by("created_at")
    return render_in_trial(
        request,
        trial,
        "access/people.html",
        manages=manages,
        approves=approves,
        blinded=everyone.active().blinded(),
        closed=everyone.active().closed(),
        former=everyone.ever_held().exclude(ended_at=None),
        waiting=everyone.waiting() if manages or approves else [],
        invitations=invitations if manages else [],
    )


@page("GET", "POST")
def invite(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    """Whoever holds the link can make the address's account, so the inviter sees it only if it cannot be e-mailed.

    It is then shown in this one response, so that neither a cookie nor the session ever holds it.
    """
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.manage_people.require(user, trial)
    form = InvitationForm(submitted(request))
    if form.is_valid():
        try:
            token = actions.invite(user, trial, form.cleaned_data["email"], form.cleaned_data["role"])
        except rules.Refusal as refusal:
            form.add_error(None, refused(request, refusal))
        else:
            if settings.SENDS_MAIL:
                messages.success(request, f"An invitation is on its way to {form.cleaned_data['email']}.")
                return redirect("people", trial.pk)
            path = reverse("invitation", args=[token])
            link = settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)
            invitation = actions.find_invitation(token)
            return render_in_trial(request, trial, "access/invited.html", link=link, invitation=invitation)
    return render_in_trial(request, trial, "access/invite.html", form=form, roles=list(Role))


@page("POST")
def withdraw_invitation(request: HttpRequest, invitation_id: UUID) -> HttpResponse:
    invitation = get_object_or_404(Invitation, pk=invitation_id)
    with announcing(request, "The invitation is withdrawn, and its link no longer works."):
        actions.withdraw_invitation(actor(request), invitation)
    return redirect("people", invitation.trial_id)


@page("POST")
def take_statistician_role(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    trial = get_object_or_404(Trial, pk=trial_id)
    with announcing(request, "You are now a trial statistician as well."):
        actions.take_statistician_role(actor(request), trial)
    return redirect(trial)


@page("POST")
def approve_role(request: HttpRequest, membership_id: UUID) -> HttpResponse:
    membership = get_object_or_404(Membership, pk=membership_id)
    with announcing(request, f"Approved: {membership}."):
        actions.approve_role(actor(request), membership)
    return redirect("people", membership.trial_id)


@page("GET", "POST")
def end_role(request: HttpRequest, membership_id: UUID) -> HttpResponse:
    user, membership = actor(request), get_object_or_404(Membership.objects.current(), pk=membership_id)
    trial = membership.trial
    rules.end_role.require(user, membership)
    if request.method != "POST":
        return render_in_trial(request, trial, "access/end_role.html", membership=membership)
    with announcing(request, f"Ended: {membership}."):
        actions.end_role(user, membership)
    return redirect("people", trial.pk) if rules.see_trial.allows(user, trial) else redirect("home")
