"""The server's first account."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from monitoring.access import actions
from monitoring.access.forms import FirstAccountForm
from monitoring.access.pages import page, submitted
from monitoring.accounts import sessions


@login_not_required
@page("GET", "POST")
def first_account(request: HttpRequest, token: str) -> HttpResponse:
    actions.check_first_account(token)
    form = FirstAccountForm(submitted(request))
    if form.is_valid():
        given = form.cleaned_data
        sessions.begin(request, actions.create_first_account(token, given["email"], given["name"], given["password"]))
        return redirect("home")
    return render(request, "access/first_account.html", {"form": form})
