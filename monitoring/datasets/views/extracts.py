"""Extracts: upload, read the findings, then accept or discard. No page gives the files back."""

from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from analyses import limits
from analyses.blinding import Access
from analyses.problems import Fault, Problem
from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.access.pages import actor, announcing, attachment, page, refused, render_in_trial, submitted
from monitoring.datasets import extract_actions, queries, review
from monitoring.datasets.extract_forms import ExtractForm
from monitoring.datasets.findings import Findings, Refused
from monitoring.datasets.models import Extract
from monitoring.datasets.shown import Shown, record_download, record_reading, shown_with


@page("GET", "POST")
def upload_extract(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(user, trial)
    version = trial.plan_versions.first()
    if version is None:
        messages.error(request, "Upload a plan first: an extract is checked against it.")
        return redirect("upload-plan", trial.pk)
    form, problems, listed = ExtractForm(submitted(request), request.FILES or None), [], ""
    if form.is_valid():
        given = form.cleaned_data
        try:
            return redirect(extract_actions.upload_extract(user, version, given["data_files"], given["cutoff"]))
        except rules.Refusal as refusal:
            form.add_error(None, refused(request, refusal))
        except Fault as fault:
            problems = fault.problems
            listed = queries.as_file(fault.queries) if isinstance(fault, Refused) else ""
    findings = Findings(problems=problems)
    return render_in_trial(
        request,
        trial,
        "datasets/upload_extract.html",
        form=form,
        version=version,
        sees_sealed=Access.SEALED in rules.clearance(user, trial),
        problems=_errors_first(problems),
        queries=listed,
        queries_name=_list_name(findings),
        most_bytes=limits.EXTRACT_BYTES,
        most_files=settings.DATA_UPLOAD_MAX_NUMBER_FILES,
        too_large=extract_actions.TOO_LARGE,
        closed_page=findings.is_closed,
    )


@page("GET")
def extract(request: HttpRequest, extract_id: UUID) -> HttpResponse:
    user, upload = actor(request), get_object_or_404(Extract, pk=extract_id)
    shown = _shown_to(user, upload)
    record_reading(user, upload.trial, shown.all, upload)
    return render_in_trial(
        request,
        upload.trial,
        "datasets/extract.html",
        extract=upload,
        **shown._asdict(),
        problems=_errors_first(shown.findings.problems),
        sees_sealed=Access.SEALED in rules.clearance(user, upload.trial),
        closed_page=shown.all.is_closed,
    )


@page("GET")
def query_list(request: HttpRequest, extract_id: UUID) -> HttpResponse:
    user, upload = actor(request), get_object_or_404(Extract, pk=extract_id)
    shown = _shown_to(user, upload)
    checked = review.with_queries(upload, shown.allocation).within(rules.clearance(user, upload.trial))
    listed = Findings(problems=shown.all.problems)
    record_download(user, listed, upload)
    text = queries.as_file(checked.queries, shown.comparison.queries)
    return attachment(text, "text/csv", upload.trial, f"{upload.cutoff}-{_list_name(listed)}")


@page("POST")
def accept_extract(request: HttpRequest, extract_id: UUID) -> HttpResponse:
    upload = get_object_or_404(Extract, pk=extract_id)
    with announcing(request, "The extract is accepted, and ready to run."):
        extract_actions.accept_extract(actor(request), upload)
    return redirect(upload.trial)


@page("POST")
def discard_extract(request: HttpRequest, extract_id: UUID) -> HttpResponse:
    upload = get_object_or_404(Extract, pk=extract_id)
    with announcing(request, "The extract is discarded, and its files are deleted."):
        extract_actions.discard_extract(actor(request), upload)
    return redirect(upload.trial)


def _shown_to(user: User, upload: Extract) -> Shown:
    rules.see_extract.require(user, upload)
    return shown_with(rules.clearance(user, upload.trial), upload)


def _errors_first(problems: list[Problem]) -> list[Problem]:
    return sorted(problems, key=lambda problem: not problem.blocks)


def _list_name(findings: Findings) -> str:
    return f"{'SEALED' if findings.is_sealed else 'CLOSED' if findings.is_closed else 'open'}-queries.csv"
