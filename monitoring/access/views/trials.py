from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from monitoring.access import actions
from monitoring.access.forms import TrialForm
from monitoring.access.pages import actor, page, submitted


@page("GET", "POST")
def new_trial(request: HttpRequest) -> HttpResponse:
    form = TrialForm(submitted(request))
    if form.is_valid():
        return redirect(actions.create_trial(actor(request), form.cleaned_data["name"], form.cleaned_data["role"]))
    return render(request, "access/new_trial.html", {"form": form})
