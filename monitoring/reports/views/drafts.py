"""From draft to release: commentary, and the release itself."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from monitoring.access import rules
from monitoring.access.pages import actor, page, refused, submitted
from monitoring.audit.topics import Topic
from monitoring.reports import actions
from monitoring.reports.forms import CommentaryForm, ReleaseForm
from monitoring.reports.models import Run
from monitoring.reports.views.reading import checking, finished_run, record_look, render_run


@page("GET", "POST")
@checking
def commentary(request: HttpRequest, run_id: UUID) -> HttpResponse:
    user, run = actor(request), finished_run(request, run_id)
    rules.author_report.require(user, run)
    written = dict(run.commentary.filter(author=user).values_list("output", "text"))
    form = CommentaryForm(run.results(), written, submitted(request), confirms=_confirms(request, run))
    if form.is_valid():
        try:
            actions.write_commentary(user, run, form.texts(), confirmed=form.cleaned_data.get("confirmed", False))
        except rules.Refusal as refusal:
            form.add_error(None, refused(request, refusal))
        else:
            messages.success(request, "Your commentary is saved.")
            return redirect(run)
    elif not form.is_bound and not rules.comment_on_report.allows(user, run):
        return redirect(run)
    record_look(user, run, Topic.VIEW, f"Viewed the commentary of a {run.session} report")
    return render_run(request, run, "reports/commentary.html", form=form)


@page("GET", "POST")
@checking
def release(request: HttpRequest, run_id: UUID) -> HttpResponse:
    user, run = actor(request), finished_run(request, run_id)
    rules.author_report.require(user, run)
    if run.is_released:
        return redirect(run)
    form = ReleaseForm(actions.correctable(run), submitted(request), confirms=_confirms(request, run))
    try:
        rules.release_report.require(user, run)
    except rules.Refusal as refusal:
        messages.error(request, refused(request, refusal))
        return redirect(run)
    if form.is_valid():
        try:
            actions.release(user, run, *form.correction())
        except rules.Refusal as refusal:
            form.add_error(None, refused(request, refusal))
        else:
            messages.success(request, f"The {run.session} report is released.")
            return redirect(run)
    readers = actions.readers(run).order_by("role", "user__name")
    corrects_final = any(earlier.is_final for earlier in form.reports.values())
    return render_run(request, run, "reports/release.html", form=form, readers=readers, corrects_final=corrects_final)


def _confirms(request: HttpRequest, run: Run) -> bool:
    return not run.is_closed and rules.could_leak(actor(request), run.trial)
