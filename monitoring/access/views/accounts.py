"""Signing in and out, and a person's own account."""

from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from monitoring.access import actions
from monitoring.access.forms import FirstAccountForm, OwnPasswordForm, SignInForm
from monitoring.access.pages import actor, page, submitted

sign_in = LoginView.as_view(template_name="access/sign_in.html", authentication_form=SignInForm)


@login_not_required
@page("POST")
def sign_out(request: HttpRequest) -> HttpResponse:
    auth.logout(request)
    return redirect("sign-in")


@page("GET", "POST")
def change_password(request: HttpRequest) -> HttpResponse:
    form = OwnPasswordForm(actor(request), submitted(request))
    if form.is_valid():
        auth.update_session_auth_hash(request, form.save())
        messages.success(request, "Your password is changed. You are signed out everywhere else.")
        return redirect("home")
    return render(request, "access/password.html", {"form": form})


@login_not_required
@page("GET", "POST")
def first_account(request: HttpRequest, token: str) -> HttpResponse:
    actions.check_first_account(token)
    form = FirstAccountForm(submitted(request))
    if form.is_valid():
        given = form.cleaned_data
        auth.login(request, actions.create_first_account(token, given["email"], given["name"], given["password"]))
        return redirect("home")
    return render(request, "access/first_account.html", {"form": form})
