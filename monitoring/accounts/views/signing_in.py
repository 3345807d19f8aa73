"""Signing in and out."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from monitoring.access.pages import actor, page, submitted
from monitoring.access.rules import Refusal
from monitoring.accounts import second_factor, sessions
from monitoring.accounts.forms import CodeForm, SignInForm

FEW_RECOVERY_CODES = 3


def onward(request: HttpRequest) -> str:
    """Where the person was going, if that is on this server."""
    wanted = request.GET.get("next", "")
    is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, allowed_hosts=None)
    return wanted if is_ours else reverse("home")


@login_not_required
@page("GET", "POST")
def sign_in(request: HttpRequest) -> HttpResponse:
    form = SignInForm(request, submitted(request))
    if form.is_valid():
        sessions.begin(request, form.get_user())
        return redirect(onward(request))
    return render(request, "accounts/sign_in.html", {"form": form})


@page("GET", "POST")
def enter_code(request: HttpRequest) -> HttpResponse:
    authenticator = second_factor.authenticator_of(actor(request))
    if authenticator is None or sessions.is_verified(request, authenticator):
        return redirect(onward(request))
    form = CodeForm(submitted(request))
    if form.is_valid():
        try:
            second_factor.verify(authenticator, form.cleaned_data["code"])
        except Refusal as refusal:
            form.add_error("code", str(refusal))
        else:
            sessions.mark_verified(request, authenticator)
            if authenticator.recovery_codes.count() <= FEW_RECOVERY_CODES:
                messages.info(request, "Your recovery codes are running out. Draw new ones under “Your account”.")
            return redirect(onward(request))
    return render(request, "accounts/enter_code.html", {"form": form})


@login_not_required
@page("POST")
def sign_out(request: HttpRequest) -> HttpResponse:
    sessions.end(request, "Signed out")
    return redirect("sign-in")


def locked_out(request: HttpRequest, *_: object) -> HttpResponse:
    """django-axes answers with this, whether or not the address has an account."""
    return render(request, "accounts/locked_out.html", status=429)
