"""Extracts: upload, read the findings, then accept or discard. No page gives the files back."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from analyses.blinding import Access
from analyses.problems import Fault
from monitoring.access import rules
from monitoring.access.models import Trial
from monitoring.access.pages import actor, announcing, page, refused, render_in_trial, submitted
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.datasets import extract_actions, review
from monitoring.datasets.extract_forms import ExtractForm
from monitoring.datasets.findings import Findings
from monitoring.datasets.models import Allocation, Extract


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
            return redirect(extract_actions.upload_extract(user, version, given["data_files"], given["cutoff"]))
        except rules.Refusal as refusal:
            form.add_error(None, refused(request, refusal))
        except Fault as fault:
            problems = fault.problems
    return render_in_trial(
        request,
        trial,
        "datasets/upload_extract.html",
        form=form,
        version=version,
        sees_sealed=Access.SEALED in rules.clearance(user, trial),
        problems=problems,
        closed_page=Findings(problems=problems).is_closed,
    )


@page("GET")
def extract(request: HttpRequest, extract_id: UUID) -> HttpResponse:
    user, upload = actor(request), get_object_or_404(Extract, pk=extract_id)
    rules.see_extract.require(user, upload)
    clearance = rules.clearance(user, upload.trial)
    sees_sealed = Access.SEALED in clearance
    allocation = Allocation.current(upload.trial) if sees_sealed else None
    findings = review.check(upload, upload.checked_with, allocation).within(clearance)
    if findings.is_closed:
        exposure = Exposure.UNBLINDED if findings.is_sealed else Exposure.NONE
        record(user, upload.trial, Topic.VIEW, "Read an extract's findings", upload, closed=True, exposure=exposure)
    return render_in_trial(
        request,
        upload.trial,
        "datasets/extract.html",
        extract=upload,
        findings=findings,
        sees_sealed=sees_sealed,
        allocation=allocation,
        closed_page=findings.is_closed,
    )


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
