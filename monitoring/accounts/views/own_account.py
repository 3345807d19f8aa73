"""A person's own password, second factor and sessions."""

import secrets
from textwrap import wrap

from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from monitoring.access.pages import actor, page
from monitoring.access.rules import Refusal
from monitoring.accounts import codes, passwords, second_factor, sessions
from monitoring.accounts.forms import ConfirmationForm, EnrolmentForm, OwnPasswordForm
from monitoring.accounts.views.signing_in import onward

SEED = "enrolment_seed"


@page("GET")
def account(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/account.html", {"authenticator": second_factor.authenticator_of(actor(request))})


@page("GET", "POST")
def change_password(request: HttpRequest) -> HttpResponse:
    user, form = actor(request), OwnPasswordForm(request)
    if form.is_valid():
        passwords.change(user, form.cleaned_data["password"])
        auth.update_session_auth_hash(request, user)
        messages.success(request, "Your password is changed. You are signed out everywhere else.")
        return redirect("account")
    return render(request, "accounts/password.html", {"form": form, "owner": user})


@page("GET", "POST")
def enrol(request: HttpRequest) -> HttpResponse:
    user, form = actor(request), EnrolmentForm(request)
    key = codes.key_from(request.session.setdefault(SEED, secrets.token_hex()))
    if form.is_valid():
        try:
            authenticator, recovery_codes = second_factor.enrol(user, key, form.cleaned_data["code"])
        except Refusal as refusal:
            form.add_error("code", str(refusal))
        else:
            del request.session[SEED]
            auth.update_session_auth_hash(request, user)
            sessions.mark_verified(request, authenticator)
            return _show(request, recovery_codes)
    context = {
        "form": form,
        "key": " ".join(wrap(key, 4)),
        "qr_code": codes.qr_code(key, user.email),
        "replaces": second_factor.authenticator_of(user) is not None,
        "required": second_factor.is_required(user),
    }
    return render(request, "accounts/enrol.html", context)


@page("GET", "POST")
def renew_recovery_codes(request: HttpRequest) -> HttpResponse:
    if not (authenticator := second_factor.authenticator_of(actor(request))):
        return redirect("enrol")
    form = ConfirmationForm(request)
    if form.is_valid():
        return _show(request, second_factor.renew_recovery_codes(authenticator))
    return render(request, "accounts/renew_recovery_codes.html", {"form": form})


@page("POST")
def sign_out_elsewhere(request: HttpRequest) -> HttpResponse:
    sessions.end_others(request, actor(request))
    messages.success(request, "You are signed out everywhere else.")
    return redirect("account")


@page("GET")
def still_here(request: HttpRequest) -> HttpResponse:
    """Called as someone types, so that the idle time-out does not cost them a long text."""
    return HttpResponse(content_type="text/plain")


def _show(request: HttpRequest, recovery_codes: list[str]) -> HttpResponse:
    """In this one response, so that neither a cookie nor the session ever holds them."""
    return render(request, "accounts/recovery_codes.html", {"codes": recovery_codes, "onward": onward(request)})
