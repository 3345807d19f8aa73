"""The page behind an invitation's link. It never answers 403, because Django would log the link."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from monitoring.access import actions, rules
from monitoring.access.forms import NewcomerForm
from monitoring.access.models import Membership, User
from monitoring.access.pages import actor, page, refused, submitted
from monitoring.access.roles import Role
from monitoring.accounts import sessions


@login_not_required
@page("GET", "POST")
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    invited = actions.find_invitation(token)
    context: dict[str, object] = {"invitation": invited, "role": Role(invited.role)}
    try:
        if request.user.is_authenticated:
            rules.accept_invitation.require(actor(request), invited)
            if request.method == "POST":
                return _welcome(request, actions.accept_invitation(actor(request), token))
        elif not User.objects.filter(email=invited.email).exists():
            context["form"] = form = NewcomerForm(submitted(request))
            if form.is_valid():
                membership = actions.accept_as_newcomer(token, form.cleaned_data["name"], form.cleaned_data["password"])
                sessions.begin(request, membership.user)
                return _welcome(request, membership)
    except (rules.Forbidden, rules.Refusal) as refusal:
        context["refusal"] = refused(request, refusal)
    return render(request, "access/invitation.html", context)


def _welcome(request: HttpRequest, membership: Membership) -> HttpResponse:
    if membership.awaits_approval:
        return redirect("home")
    messages.success(request, f"You have joined {membership.trial} as {membership.get_role_display()}.")
    return redirect(membership.trial)
