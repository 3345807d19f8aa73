"""Extracts: upload, read the findings, then accept or discard. No page gives the files back."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from analyses.blinding import Access
from analyses.problems import Fault
from monitoring.access import rules
from monitoring.access.models import Trial
from monitoring.access.pages import actor, announcing, page, render_in_trial, submitted
from monitoring.datasets import actions
from monitoring.datasets.findings import Findings
from monitoring.datasets.forms import ExtractForm
from monitoring.datasets.models import Extract


@page("GET", "POST")
def upload_extract(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(user, trial)
    version = trial.plan_versions.first()
    if version is None:
        messages.error(request, "Upload a plan first: an extract is checked against it.")
        return redirect("upload-plan", trial.pk)
    form, problems = ExtractForm(submitted(request), request.FILES or None), []
    if form.is_valid():
        given = form.cleaned_data
        try:
            return redirect(actions.upload_extract(user, version, given["data_files"], given["cutoff"]))
        except rules.Refusal as refusal:
            form.add_error(None, str(refusal))
        except Fault as fault:
            problems = fault.problems
    return render_in_trial(
        request,
        trial,
        "datasets/upload_extract.html",
        form=form,
        version=version,
        problems=problems,
        closed_page=Findings(problems=problems).is_closed,
    )


@page("GET")
def extract(request: HttpRequest, extract_id: UUID) -> HttpResponse:
    user, upload = actor(request), get_object_or_404(Extract, pk=extract_id)
    rules.see_extract.require(user, upload)
    clearance = rules.clearance(user, upload.trial)
    findings = upload.findings().within(clearance)
    return render_in_trial(
        request,
        upload.trial,
        "datasets/extract.html",
        extract=upload,
        findings=findings,
        sees_sealed=Access.SEALED in clearance,
        closed_page=findings.is_closed,
    )


@page("POST")
def accept_extract(request: HttpRequest, extract_id: UUID) -> HttpResponse:
    upload = get_object_or_404(Extract, pk=extract_id)
    with announcing(request, "The extract is accepted, and ready to run."):
        actions.accept_extract(actor(request), upload)
    return redirect(upload.trial)


@page("POST")
def discard_extract(request: HttpRequest, extract_id: UUID) -> HttpResponse:
    upload = get_object_or_404(Extract, pk=extract_id)
    with announcing(request, "The extract is discarded, and its files are deleted."):
        actions.discard_extract(actor(request), upload)
    return redirect(upload.trial)
