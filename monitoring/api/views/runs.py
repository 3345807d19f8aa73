"""Starting a run, polling, cancelling and retrying it, and fetching its results."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse, JsonResponse

from analyses.report import tidy
from monitoring.access import rules
from monitoring.api.endpoints import ApiError, described, endpoint
from monitoring.api.forms import RunForm, cleaned
from monitoring.api.models import Token
from monitoring.api.views.extracts import visible_extract
from monitoring.api.views.trial import latest_plan
from monitoring.reports import actions
from monitoring.reports.models import Run, Status
from monitoring.reports.unchanging import Altered
from monitoring.reports.views.downloads import download
from monitoring.reports.views.reading import read_failure, record_altered, visible_run


@endpoint("POST")
def start_run(request: HttpRequest, token: Token) -> HttpResponse:
    given = cleaned(RunForm, request)
    rules.start_run_by_token.require(token, given["view"])
    extract = visible_extract(token, given["extract"])
    if not extract.is_accepted:
        raise rules.Refusal("Accept the extract first.")
    run = actions.start_run(token.owner, latest_plan(token), extract, given["view"])
    return JsonResponse(_state(token, run), status=202)


@endpoint("GET", polls=True)
def read_run(request: HttpRequest, token: Token, run_id: UUID) -> HttpResponse:
    return JsonResponse(_state(token, _visible(request, token, run_id)))


@endpoint("POST")
def cancel_run(request: HttpRequest, token: Token, run_id: UUID) -> HttpResponse:
    run = _visible(request, token, run_id)
    actions.cancel_run(token.owner, run)
    return JsonResponse(_state(token, run))


@endpoint("POST")
def retry_run(request: HttpRequest, token: Token, run_id: UUID) -> HttpResponse:
    run = actions.retry_run(token.owner, _visible(request, token, run_id))
    return JsonResponse(_state(token, run), status=202)


@endpoint("GET")
def download_results(request: HttpRequest, token: Token, run_id: UUID) -> HttpResponse:
    run = _visible(request, token, run_id)
    if not run.is_finished:
        ended = f"The run {'was cancelled' if run.is_cancelled else 'failed'}, so has no results."
        raise rules.Refusal("The run has not finished." if run.is_under_way else ended)
    try:
        return download(request, run, tidy.results_csv(run.results()), "text/csv", "results.csv")
    except Altered as error:
        record_altered(token.owner, run, error)
        raise ApiError(500, "The stored report does not match its digest. Tell whoever runs the server.") from None


def _visible(request: HttpRequest, token: Token, run_id: UUID) -> Run:
    run = visible_run(request, run_id)
    rules.see_report_by_token.require(token, run)
    return run


def _state(token: Token, run: Run) -> dict[str, Any]:
    failed = run.status == Status.FAILED
    return {
        "id": run.pk,
        "view": run.view,
        "extract": run.extract_id,
        # Closed versions are numbered apart, so the number of one would name the wrong plan.
        "plan_version": None if run.plan_version.closed else run.plan_version.number,
        "status": run.status,
        "progress": run.stage if run.is_under_way else "",
        "cause": run.cause,
        "reason": run.reason,
        "findings": described(read_failure(token.owner, run, rules.token_clearance(token)).problems if failed else []),
        "page": run.get_absolute_url(),
    }
