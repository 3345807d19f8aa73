"""A forgotten password."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from monitoring.access.forms import NewPasswordForm
from monitoring.access.pages import page, submitted
from monitoring.accounts import passwords
from monitoring.accounts.forms import AddressForm


@login_not_required
@page("GET", "POST")
def forgot_password(request: HttpRequest) -> HttpResponse:
    form = AddressForm(submitted(request))
    if settings.SENDS_MAIL and form.is_valid():
        passwords.ask_for_link(form.cleaned_data["email"])
        messages.success(request, "If that address has an account, a link is on its way. It works for an hour.")
        return redirect("sign-in")
    return render(request, "accounts/forgot_password.html", {"form": form})


@login_not_required
@page("GET", "POST")
def reset_password(request: HttpRequest, token: str) -> HttpResponse:
    owner, form = passwords.owner_of(token), NewPasswordForm(submitted(request))
    if form.is_valid():
        passwords.reset(token, form.cleaned_data["password"])
        messages.success(request, "Your password is changed. Sign in with it.")
        return redirect("sign-in")
    return render(request, "accounts/password.html", {"form": form, "owner": owner})
