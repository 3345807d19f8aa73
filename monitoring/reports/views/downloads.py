"""A report's files: whole, in parts, and the data behind it."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.text import slugify

from analyses.blinding import View
from analyses.report import html, tidy
from analyses.report.formats import FORMATS
from monitoring.access import rules
from monitoring.access.pages import actor, attachment, page
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.reports import documents, parts, tasks
from monitoring.reports.edition import Edition
from monitoring.reports.models import Job, Run, Status
from monitoring.reports.views.reading import checking, finished_run, record_look, render_run

_LABELS = {"report.pdf": "PDF", "report.docx": "Word document", documents.DERIVED_DATA: "derived data"}


@page("GET")
@checking
def results_csv(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = finished_run(request, run_id)
    return download(request, run, tidy.results_csv(run.results()), "text/csv", "results.csv")


@page("GET")
@checking
def report_html(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = finished_run(request, run_id)
    return download(request, run, html.standalone(Edition.of(run).results()), "text/html", "report.html")


@page("GET")
@checking
def document(request: HttpRequest, run_id: UUID, ending: str) -> HttpResponse:
    run, file = finished_run(request, run_id), f"report.{ending}"
    if (content := documents.stored(run, file)) is None:
        return _waiting(request, run, file)
    return download(request, run, content, FORMATS[ending].content_type, file)


@page("GET")
@checking
def part(request: HttpRequest, run_id: UUID, output_id: str, place: int, ending: str) -> HttpResponse:
    run = finished_run(request, run_id)
    content = parts.file_of(Edition.of(run).results(), output_id, place, ending)
    name = f"{slugify(output_id.replace('.', '-'))[:60]}-{place + 1}.{ending}"
    # An output's id comes from the plan, so it stays out of the audit trail.
    return download(request, run, content, parts.CONTENT_TYPES[ending], name, f"one part, as {ending.upper()},")


@page("GET")
def derived_data(request: HttpRequest, run_id: UUID) -> HttpResponse:
    user, run, file = actor(request), finished_run(request, run_id), documents.DERIVED_DATA
    rules.start_run.require(user, run.trial, View(run.view))
    if (content := documents.stored(run, file)) is None:
        return _waiting(request, run, file)
    sentence = f"Downloaded the derived data of the {run.view} view"
    record(user, run.trial, Topic.DOWNLOAD, sentence, run, closed=run.view != View.OPEN, exposure=run.exposure)
    return attachment(content, "application/zip", run.trial, f"{run.extract.cutoff}-{run.data_mark}-{file}")


@page("GET")
def document_progress(request: HttpRequest, run_id: UUID, file: str) -> HttpResponse:
    run = finished_run(request, run_id)
    if file == documents.DERIVED_DATA:
        rules.start_run.require(actor(request), run.trial, View(run.view))
    job = Job.objects.filter(run=run, file=file).exclude(status=Status.FAILED).first()
    return JsonResponse({"under_way": job is not None, "text": job.stage if job else ""})


def _waiting(request: HttpRequest, run: Run, file: str) -> HttpResponse:
    """A failure is told once, so that asking again tries again."""
    job, is_new = Job.objects.get_or_create(run=run, file=file)
    if is_new:
        tasks.call_a_worker()
    if failed := job.status == Status.FAILED:
        job.delete()
    response = render_run(request, run, "reports/making.html", job=job, failed=failed, label=_LABELS[file])
    response.status_code = 500 if failed else 202
    return response


def download(
    request: HttpRequest, run: Run, content: str | bytes, content_type: str, name: str, what: str = ""
) -> HttpResponse:
    """A file outlives its page, so its name says what it is."""
    record_look(actor(request), run, Topic.DOWNLOAD, f"Downloaded {what or name} of a {run.session} report")
    marks = [
        run.session.upper(),
        "coded" if run.view == View.CODED else "",
        "" if run.is_released else "draft",
        "superseded" if run.superseded_by else "",
    ]
    return attachment(content, content_type, run.trial, "-".join(filter(None, [str(run.extract.cutoff), *marks, name])))
