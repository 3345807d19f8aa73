"""Starting a run, watching it, and reading its report."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect

from analyses.blinding import Access
from analyses.report import html, tidy
from monitoring.access import rules
from monitoring.access.models import Trial
from monitoring.access.pages import actor, announcing, attachment, page
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.reports import actions
from monitoring.reports.forms import RunForm
from monitoring.reports.models import Run
from monitoring.reports.views.reading import checking, finished_run, record_look, render_run, visible_run


@page("POST")
def start_run(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(user, trial)
    form = RunForm(trial, request.POST)
    if form.is_valid():
        chosen = form.cleaned_data
        with announcing(request):
            return redirect(actions.start_run(user, chosen["plan"], chosen["extract"], chosen["view"]))
    else:
        messages.error(request, "Choose one of this trial's plan versions and one of its accepted extracts.")
    return redirect(trial)


@page("GET")
@checking
def report(request: HttpRequest, run_id: UUID) -> HttpResponse:
    user, run = actor(request), visible_run(request, run_id)
    if run.is_under_way:
        return render_run(request, run, "reports/progress.html")
    if not run.is_finished:
        return _failure(request, run)
    results = run.presented()
    record_look(user, run, Topic.VIEW, f"Viewed a {run.session} report")
    released = rules.readable(user, run.trial, Run.objects.released().filter(trial=run.trial, correction=None))
    latest = next((other for other in released if other.session == run.session), None)
    return render_run(
        request,
        run,
        "reports/report.html",
        body=html.body(results),
        has_charts=html.has_charts(results),
        releases=not run.is_released and rules.release_report.allows(user, run),
        comments=rules.comment_on_report.allows(user, run),
        later=latest if run.is_released and latest not in (run, run.superseded_by) else None,
    )


@page("GET")
def progress(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = visible_run(request, run_id)
    return JsonResponse({"under_way": run.is_under_way, "done": run.steps_done, "steps": run.steps, "text": run.stage})


@page("GET")
@checking
def results_csv(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = finished_run(request, run_id)
    return _download(request, run, tidy.results_csv(run.results()), "text/csv", "results.csv")


@page("GET")
@checking
def report_html(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = finished_run(request, run_id)
    return _download(request, run, html.standalone(run.presented()), "text/html", "report.html")


def _failure(request: HttpRequest, run: Run) -> HttpResponse:
    user = actor(request)
    failure = run.failure().within(rules.clearance(user, run.trial))
    if failure.is_closed or run.is_confidential:
        sealed = any(problem.access == Access.SEALED for problem in failure.problems)
        exposure = Exposure.UNBLINDED if sealed else Exposure.NONE
        record(user, run.trial, Topic.VIEW, "Viewed why a run failed", run, closed=True, exposure=exposure)
    return render_run(request, run, "reports/failed.html", problems=failure.problems, closed=failure.is_closed)


def _download(request: HttpRequest, run: Run, text: str, content_type: str, ending: str) -> HttpResponse:
    """A file outlives its page, so its name says what it is."""
    record_look(actor(request), run, Topic.DOWNLOAD, f"Downloaded {ending} of a {run.session} report")
    marks = [
        run.session.upper() if run.is_confidential else run.session,
        "coded" if run.exposure == Exposure.CODED else "",
        "" if run.is_released else "draft",
        "superseded" if run.superseded_by else "",
    ]
    return attachment(text, content_type, run.trial, "-".join(filter(None, [str(run.extract.cutoff), *marks, ending])))
