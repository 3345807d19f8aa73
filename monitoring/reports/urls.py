from django.urls import path, register_converter
from django.urls.converters import StringConverter

from monitoring.reports.views import downloads, drafts, overview, runs


class _DocumentEnding(StringConverter):
    regex = "pdf|docx"


register_converter(_DocumentEnding, "document")

urlpatterns = [
    path("", overview.home, name="home"),
    path("trials/<uuid:trial_id>/", overview.trial, name="trial"),
    path("trials/<uuid:trial_id>/reports/new/", runs.start_run, name="start-run"),
    path("reports/<uuid:run_id>/", runs.report, name="report"),
    path("reports/<uuid:run_id>/progress/", runs.progress, name="progress"),
    path("reports/<uuid:run_id>/cancel/", runs.cancel_run, name="cancel-run"),
    path("reports/<uuid:run_id>/retry/", runs.retry_run, name="retry-run"),
    path("reports/<uuid:run_id>/results.csv", downloads.results_csv, name="results-csv"),
    path("reports/<uuid:run_id>/report.html", downloads.report_html, name="report-html"),
    path("reports/<uuid:run_id>/report.<document:ending>", downloads.document, name="report-document"),
    path("reports/<uuid:run_id>/derived-data.zip", downloads.derived_data, name="derived-data"),
    path("reports/<uuid:run_id>/progress/<str:file>", downloads.document_progress, name="document-progress"),
    path("reports/<uuid:run_id>/parts/<path:output_id>/<int:place>.<slug:ending>", downloads.part, name="report-part"),
    path("reports/<uuid:run_id>/release/", drafts.release, name="release"),
    path("reports/<uuid:run_id>/commentary/", drafts.commentary, name="commentary"),
]
