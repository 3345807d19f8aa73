"""Starting a run, watching it, and reading its report."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect

from analyses.blinding import View
from monitoring.access import rules
from monitoring.access.models import Trial, User
from monitoring.access.pages import actor, announcing, page
from monitoring.audit.topics import Topic
from monitoring.reports import actions, fragments
from monitoring.reports.edition import Edition
from monitoring.reports.forms import RunForm
from monitoring.reports.models import Run
from monitoring.reports.views.reading import checking, read_failure, record_look, render_run, visible_run, with_fragment


@page("POST")
def start_run(request: HttpRequest, trial_id: UUID) -> HttpResponse:
    user, trial = actor(request), get_object_or_404(Trial, pk=trial_id)
    rules.prepare_data.require(user, trial)
    form = RunForm(trial, request.POST, with_closed=rules.see_closed_plans.allows(user, trial))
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
    if run.is_cancelled:
        return render_run(request, run, "reports/cancelled.html")
    if not run.is_finished:
        return _failure(request, run)
    edition = Edition.of(run)
    body = fragments.body(edition)
    record_look(user, run, Topic.VIEW, f"Viewed a {run.session} report")
    response = render_run(
        request,
        run,
        "reports/report.html",
        fragment=body,
        setting=edition.setting,
        releases=not run.is_released and rules.release_report.allows(user, run),
        comments=not run.is_released and rules.comment_on_report.allows(user, run),
        derives=lambda: rules.start_run.allows(user, run.trial, View(run.view)),
        later=_later(user, run),
    )
    return with_fragment(response, body)


@page("GET")
def progress(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = visible_run(request, run_id)
    state = {"under_way": run.is_under_way, "done": run.outputs_done, "steps": run.outputs, "text": run.stage}
    return JsonResponse(state)


@page("POST")
def cancel_run(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = visible_run(request, run_id)
    with announcing(request):
        actions.cancel_run(actor(request), run)
    return redirect(run)


@page("POST")
def retry_run(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = visible_run(request, run_id)
    with announcing(request):
        run = actions.retry_run(actor(request), run)
    return redirect(run)


def _later(user: User, run: Run) -> Run | None:
    """The latest report for the same readers, unless that is this one or its correction."""
    if not run.is_released:
        return None
    standing = Run.objects.released().filter(trial=run.trial, correction=None, extract__cutoff__gte=run.extract.cutoff)
    alike = [other for other in standing.only("view", "is_final", "released_at") if other.session == run.session]
    if alike[:1] == [run]:
        return None
    latest = next(iter(rules.readable(user, run.trial, alike)), None)
    return None if latest in (run, run.superseded_by) else latest


def _failure(request: HttpRequest, run: Run) -> HttpResponse:
    user = actor(request)
    failure = read_failure(user, run, rules.clearance(user, run.trial))
    return render_run(request, run, "reports/failed.html", problems=failure.problems, closed=failure.is_closed)
