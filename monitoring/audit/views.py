"""Reading and exporting a trial's audit trail, and who has seen unblinded data."""

from uuid import UUID

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from monitoring.access import rules
from monitoring.access.models import Membership, Trial
from monitoring.access.pages import actor, attachment, page, render_in_trial
from monitoring.audit.export import as_csv
from monitoring.audit.exposure import witnesses
from monitoring.audit.forms import FilterForm
from monitoring.audit.models import Entry
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record

PAGE_SIZE = 50


@page("GET")
def audit_trail(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    trial, closed = _reading(request, trial_id)
    if closed:
        record(actor(request), trial, Topic.VIEW, "Viewed the audit trail", closed=True)
    form = _filter(request, trial, closed)
    entries = Paginator(form.matching().order_by("-at", "-number"), PAGE_SIZE).get_page(request.GET.get("page"))
    archives = rules.take_archive.allows(actor(request), trial)
    return render_in_trial(
        request, trial, "audit/trail.html", form=form, entries=entries, archives=archives, closed_page=closed
    )


@page("GET")
def audit_csv(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    trial, closed = _reading(request, trial_id)
    form = _filter(request, trial, closed)
    if not form.is_valid():
        return redirect(f"{reverse('audit-trail', args=[trial.pk])}?{request.GET.urlencode()}")
    if closed:
        record(actor(request), trial, Topic.DOWNLOAD, "Downloaded the audit trail", closed=True)
    text = as_csv(form.matching().order_by("at", "number").iterator())
    return attachment(text, "text/csv", trial, f"{'CLOSED' if closed else 'open'}-audit-trail.csv")


@page("GET")
def exposure(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    """A blinded reader is told who could have seen, which the trail plays no part in."""
    trial, closed = _reading(request, trial_id)
    held = Membership.objects.ever_held().closed().filter(trial=trial).select_related("user").order_by("started_at")
    seen = {}
    if closed:
        record(actor(request), trial, Topic.VIEW, "Viewed who has seen unblinded data", closed=True)
        seen = {kind.value: witnesses(trial, kind) for kind in (Exposure.UNBLINDED, Exposure.CODED)}
    return render_in_trial(request, trial, "audit/exposure.html", held=held, seen=seen, closed_page=closed)


def _reading(request: HttpRequest, trial_id: UUID) -> tuple[Trial, bool]:
    """The trial, and whether this reader is shown its closed chain."""
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.see_audit_trail.require(user, trial)
    return trial, rules.see_closed_activity.allows(user, trial)


def _filter(request: HttpRequest, trial: Trial, closed: bool) -> FilterForm:
    entries = Entry.objects.filter(trial=trial)
    return FilterForm(request.GET, entries if closed else entries.filter(closed=False), closed=closed)
