"""What a script needs to know before it sends anything."""

from django.http import HttpRequest, HttpResponse, JsonResponse

from analyses.blinding import View
from monitoring.access import rules
from monitoring.api.endpoints import ApiError, endpoint
from monitoring.api.models import Token
from monitoring.datasets.models import Extract, PlanVersion


@endpoint("GET", polls=True)
def read_trial(request: HttpRequest, token: Token) -> HttpResponse:
    from analyses import engine

    trial = token.trial
    rules.prepare_data.require(token.owner, trial)
    return JsonResponse(
        {
            "id": trial.pk,
            "name": trial.name,
            "plan_version": trial.plan_versions.values_list("number", flat=True).first(),
            "extract": Extract.objects.accepted().filter(trial=trial).values_list("pk", flat=True).first(),
            "views": [view for view in View if rules.start_run_by_token.allows(token, view)],
            "file_endings": list(engine.FILE_ENDINGS),
            "token_expires_at": token.expires_at.replace(microsecond=0),
        }
    )


@endpoint(None, polls=True)
def unknown_address(request: HttpRequest, token: Token, rest: str) -> HttpResponse:
    raise ApiError(404, "The API has no such address. Its addresses begin with /api/v1/, and end with no slash.")


def latest_plan(token: Token) -> PlanVersion:
    if version := token.trial.plan_versions.first():
        return version
    raise rules.Refusal("The trial has no plan. Upload one in the browser first.")
