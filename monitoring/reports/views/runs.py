"""Starting a run, watching it, reading its report and releasing it."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect

from analyses.report import html, tidy
from monitoring.access import rules
from monitoring.access.models import Membership, Trial
from monitoring.access.pages import actor, announcing, attachment, page, render_in_trial
from monitoring.reports import actions
from monitoring.reports.forms import RunForm
from monitoring.reports.models import Run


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
def report(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = _run(request, run_id)
    if run.is_under_way:
        return _render(request, run, "reports/progress.html")
    if not run.is_finished:
        failure = run.failure().within(rules.clearance(actor(request), run.trial))
        return _render(request, run, "reports/failed.html", problems=failure.problems, closed=failure.is_closed)
    results = run.results()
    latest = Run.objects.released().filter(trial=run.trial, view=run.view).first()
    return _render(
        request,
        run,
        "reports/report.html",
        body=html.body(results),
        has_charts=html.has_charts(results),
        releases=not run.is_released and rules.release_report.allows(actor(request), run),
        later=latest if run.is_released and latest != run else None,
    )


@page("GET")
def progress(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = _run(request, run_id)
    return JsonResponse({"under_way": run.is_under_way, "done": run.steps_done, "steps": run.steps, "text": run.stage})


@page("GET")
def results_csv(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = _finished_run(request, run_id)
    return attachment(tidy.results_csv(run.results()), "text/csv", run.trial, _file_name(run, "results.csv"))


@page("GET")
def report_html(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = _finished_run(request, run_id)
    return attachment(html.standalone(run.results()), "text/html", run.trial, _file_name(run, "report.html"))


@page("GET", "POST")
def release(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = _finished_run(request, run_id)
    rules.release_report.require(actor(request), run)
    if request.method == "POST":
        with announcing(request, f"The {run.session} report is released."):
            actions.release(actor(request), run)
    if run.is_released:
        return redirect(run)
    audience = rules.audience(closed=run.is_closed, released=True)
    readers = Membership.objects.active().filter(trial=run.trial, role__in=audience).select_related("user")
    return _render(request, run, "reports/release.html", readers=readers.order_by("role", "user__name"))


def _run(request: HttpRequest, run_id: UUID) -> Run:
    run = get_object_or_404(Run.objects.select_related("trial", "extract"), pk=run_id)
    rules.see_report.require(actor(request), run)
    return run


def _finished_run(request: HttpRequest, run_id: UUID) -> Run:
    run = _run(request, run_id)
    if not run.is_finished:
        raise rules.Hidden
    return run


def _render(request: HttpRequest, run: Run, template: str, closed: bool = False, **context: object) -> HttpResponse:
    return render_in_trial(request, run.trial, template, run=run, closed_page=closed or run.is_closed, **context)


def _file_name(run: Run, ending: str) -> str:
    """A file outlives its page, so its name says what it is."""
    draft = "" if run.is_released else "-draft"
    return f"{run.extract.cutoff}-{'CLOSED' if run.is_closed else 'open'}{draft}-{ending}"
