"""The independent statistician's pages for the allocation. No page gives the file back."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from analyses.problems import Fault
from monitoring.access import rules
from monitoring.access.models import Trial
from monitoring.access.pages import actor, announcing, page, refused, render_in_trial, submitted
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.datasets import allocating, review
from monitoring.datasets.extract_forms import AllocationForm
from monitoring.datasets.models import Allocation, SealedUpload
from monitoring.datasets.sealed import changes_of_arm


@page("GET", "POST")
def allocations(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.handle_allocation.require(user, trial)
    version = trial.plan_versions.first()
    if version is None:
        messages.error(request, "Upload a plan first: the allocation is checked against it.")
        return redirect("upload-plan", trial.pk)
    form, problems = AllocationForm(submitted(request), request.FILES or None), []
    if form.is_valid():
        try:
            return redirect(allocating.upload_allocation(user, version, form.cleaned_data["allocation"]))
        except rules.Refusal as refusal:
            form.add_error(None, refused(request, refusal))
        except Fault as fault:
            problems = fault.problems
    predictors = review.latest(version).predictors
    exposure = Exposure.UNBLINDED if predictors else Exposure.NONE
    record(user, trial, Topic.VIEW, "Read the list of allocations", closed=True, exposure=exposure)
    return render_in_trial(
        request,
        trial,
        "datasets/allocations.html",
        form=form,
        version=version,
        problems=problems,
        allocations=Allocation.objects.filter(trial=trial).order_by("-uploaded_at").select_related("uploaded_by"),
        current=Allocation.current(trial),
        predictors=predictors,
        sealed_uploads=SealedUpload.objects.filter(trial=trial).select_related("uploaded_by"),
        closed_page=True,
    )


@page("GET")
def allocation(request: HttpRequest, allocation_id: UUID) -> HttpResponse:
    user, upload = actor(request), get_object_or_404(Allocation, pk=allocation_id)
    rules.see_allocation.require(user, upload)
    extract = review.latest_extract(upload.checked_with)
    record(user, upload.trial, Topic.VIEW, "Read an allocation's findings", upload, True, Exposure.UNBLINDED)
    return render_in_trial(
        request,
        upload.trial,
        "datasets/allocation.html",
        allocation=upload,
        current=Allocation.current(upload.trial),
        findings=upload.findings(),
        changes=changes_of_arm(upload),
        extract=extract,
        joined=review.check(extract, upload.checked_with, upload) if extract else None,
        closed_page=True,
    )


@page("POST")
def accept_allocation(request: HttpRequest, allocation_id: UUID) -> HttpResponse:
    upload = get_object_or_404(Allocation, pk=allocation_id)
    with announcing(request, "The allocation is accepted. Closed reports use it from now on."):
        allocating.accept_allocation(actor(request), upload, changes_confirmed="confirmed" in request.POST)
    return redirect(upload)


@page("POST")
def discard_allocation(request: HttpRequest, allocation_id: UUID) -> HttpResponse:
    upload = get_object_or_404(Allocation, pk=allocation_id)
    with announcing(request, "The allocation is discarded, and its file is deleted."):
        allocating.discard_allocation(actor(request), upload)
    return redirect("allocations", upload.trial.pk)
