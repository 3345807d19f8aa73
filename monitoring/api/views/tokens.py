"""The page on which a statistician makes and revokes their own tokens."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from analyses.blinding import Access
from monitoring.access import rules
from monitoring.access.models import Trial
from monitoring.access.pages import actor, announcing, page, refused, render_in_trial, submitted
from monitoring.accounts import second_factor, sessions
from monitoring.api import actions
from monitoring.api.forms import TokenForm
from monitoring.api.models import Token


@page("GET", "POST")
def tokens(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.hold_tokens.require(user, trial)
    authenticator, reaches = second_factor.authenticator_of(user), rules.token_reaches(user, trial)
    passed = authenticator is not None and sessions.is_verified(request, authenticator)
    form = TokenForm(submitted(request), reaches)
    if form.is_valid():
        try:
            token, secret = actions.make_token(user, trial, **form.cleaned_data, passed_second_factor=passed)
        except rules.Refusal as refusal:
            form.add_error("reach", refused(request, refusal))
        else:
            # In this one response, so that neither a cookie nor the session ever holds it.
            return render_in_trial(request, trial, "api/token.html", token=token, secret=secret)
    own = Token.objects.filter(membership__trial=trial, membership__user=user).select_related("membership__user")
    return render_in_trial(
        request,
        trial,
        "api/tokens.html",
        form=form,
        tokens=sorted(own, key=lambda token: bool(token.ending)),
        passed_second_factor=passed,
        unblinds=Access.SEALED in reaches,
    )


@page("POST")
def revoke_token(request: HttpRequest, token_id: UUID) -> HttpResponse:
    token = get_object_or_404(Token, pk=token_id)
    with announcing(request, "The token is revoked."):
        actions.revoke_token(actor(request), token)
    return redirect("tokens", token.trial.pk)
