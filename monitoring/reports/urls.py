from django.urls import path

from monitoring.reports.views import drafts, overview, runs

urlpatterns = [
    path("", overview.home, name="home"),
    path("trials/<uuid:trial_id>/", overview.trial, name="trial"),
    path("trials/<uuid:trial_id>/reports/new/", runs.start_run, name="start-run"),
    path("reports/<uuid:run_id>/", runs.report, name="report"),
    path("reports/<uuid:run_id>/progress/", runs.progress, name="progress"),
    path("reports/<uuid:run_id>/results.csv", runs.results_csv, name="results-csv"),
    path("reports/<uuid:run_id>/report.html", runs.report_html, name="report-html"),
    path("reports/<uuid:run_id>/release/", drafts.release, name="release"),
    path("reports/<uuid:run_id>/commentary/", drafts.commentary, name="commentary"),
]
