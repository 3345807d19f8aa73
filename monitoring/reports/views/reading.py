"""What every page of a run does: find it, check what is stored, and record who looked."""

from collections.abc import Set
from functools import wraps
from uuid import UUID

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404

from analyses.blinding import Access
from monitoring.access import rules
from monitoring.access.models import User
from monitoring.access.pages import Page, actor, render_in_trial
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.datasets.findings import Findings
from monitoring.logs import log_without_data
from monitoring.reports.fragments import Fragment
from monitoring.reports.models import Run
from monitoring.reports.unchanging import Altered


def visible_run(request: HttpRequest, run_id: UUID) -> Run:
    run = get_object_or_404(Run.objects.select_related("trial", "extract", "correction", "released_by"), pk=run_id)
    rules.see_report.require(actor(request), run)
    return run


def finished_run(request: HttpRequest, run_id: UUID) -> Run:
    run = visible_run(request, run_id)
    if not run.is_finished:
        raise rules.Hidden
    return run


def render_run(request: HttpRequest, run: Run, template: str, closed: bool = False, **context: object) -> HttpResponse:
    return render_in_trial(request, run.trial, template, run=run, closed_page=closed or run.is_confidential, **context)


def with_fragment(response: HttpResponse, fragment: Fragment | None) -> HttpResponse:
    """Fills the page's slot. Megabytes of HTML would otherwise be copied at each level of the templates."""
    if fragment:
        before, _, after = response.content.partition(b"<!-- fragment -->")
        response.content = b"".join([before, fragment.markup, after])
    return response


def record_look(user: User, run: Run, topic: Topic, sentence: str) -> None:
    if run.session != "open":
        record(user, run.trial, topic, sentence, run, closed=True, exposure=run.exposure)


def read_failure(user: User, run: Run, clearance: Set[Access]) -> Findings:
    failure = run.failure().within(clearance)
    if failure.is_closed or run.is_confidential:
        exposure = Exposure.UNBLINDED if failure.is_sealed else Exposure.NONE
        record(user, run.trial, Topic.VIEW, "Viewed why a run failed", run, closed=True, exposure=exposure)
    return failure


def record_altered(user: User, run: Run, error: Altered) -> None:
    log_without_data(f"Reading report {run.pk}", error)
    sentence = "Was refused a report that does not match its digest"
    record(user, run.trial, Topic.REFUSAL, sentence, run, closed=not rules.is_for_everyone(run))


def checking(view: Page) -> Page:
    """Answers with an explanation, and no result, when a report does not match its digest."""

    @wraps(view)
    def serve(request: HttpRequest, run_id: UUID, **arguments: object) -> HttpResponseBase:
        try:
            return view(request, run_id, **arguments)
        except Altered as error:
            run = visible_run(request, run_id)
            record_altered(actor(request), run, error)
            response = render_run(request, run, "reports/altered.html")
            response.status_code = 500
            return response

    return serve
