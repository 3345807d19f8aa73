"""Extracts: upload, read the findings, then accept or discard."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404

from analyses.problems import Fault
from monitoring.access import rules
from monitoring.api.endpoints import ApiError, described, endpoint
from monitoring.api.forms import UploadForm, cleaned
from monitoring.api.models import Token
from monitoring.api.views.trial import latest_plan
from monitoring.datasets import extract_actions
from monitoring.datasets.findings import Findings
from monitoring.datasets.models import Extract
from monitoring.datasets.shown import record_reading, shown_with


@endpoint("POST")
def upload_extract(request: HttpRequest, token: Token) -> HttpResponse:
    rules.change_data.require(token.owner, token.trial)
    version, given = latest_plan(token), cleaned(UploadForm, request)
    try:
        extract = extract_actions.upload_extract(token.owner, version, given["data_files"], given["cutoff"])
    except Fault as fault:
        findings = Findings(problems=fault.problems).within(rules.token_clearance(token))
        record_reading(token.owner, token.trial, findings, None)
        why = "" if findings.blocking else " Its errors are in closed data, which this token does not reach."
        raise ApiError(422, f"The checks refused the extract, and nothing was kept.{why}", findings.problems) from None
    return JsonResponse(_with_findings(token, extract), status=201)


@endpoint("GET")
def read_extract(request: HttpRequest, token: Token, extract_id: UUID) -> HttpResponse:
    return JsonResponse(_with_findings(token, visible_extract(token, extract_id)))


@endpoint("POST")
def accept_extract(request: HttpRequest, token: Token, extract_id: UUID) -> HttpResponse:
    extract = visible_extract(token, extract_id)
    extract_actions.accept_extract(token.owner, extract)
    return JsonResponse(_facts(extract))


@endpoint("POST")
def discard_extract(request: HttpRequest, token: Token, extract_id: UUID) -> HttpResponse:
    extract_actions.discard_extract(token.owner, visible_extract(token, extract_id))
    return HttpResponse(status=204)


def visible_extract(token: Token, extract_id: UUID) -> Extract:
    extract = get_object_or_404(Extract, pk=extract_id)
    rules.see_extract_by_token.require(token, extract)
    return extract


def _facts(extract: Extract) -> dict[str, Any]:
    return {
        "id": extract.pk,
        "number": extract.number,
        "cutoff": extract.cutoff,
        "plan_version": extract.checked_with.number,
        "page": extract.get_absolute_url(),
    }


def _with_findings(token: Token, extract: Extract) -> dict[str, Any]:
    shown = shown_with(rules.token_clearance(token), extract)
    record_reading(token.owner, token.trial, shown.all, extract)
    findings, comparison = shown.findings, shown.comparison
    changes = [
        change.model_dump(include={"kind", "file", "place", "message", "access"}) for change in comparison.changes
    ]
    if comparison.hindrance:
        changes = [{"kind": "not compared", "file": "", "place": "", "message": comparison.hindrance, "access": "open"}]
    tables = [table.model_dump(include={"name", "file", "rows", "access"}) for table in findings.tables]
    return _facts(extract) | {"tables": tables, "findings": described(findings.problems), "changes": changes}
