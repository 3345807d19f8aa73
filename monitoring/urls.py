from django.urls import path

from monitoring.access.views import accounts, invitations, people, trials
from monitoring.datasets.views import extracts, plans
from monitoring.reports.views import overview, runs

urlpatterns = [
    path("", overview.home, name="home"),
    path("sign-in/", accounts.sign_in, name="sign-in"),
    path("sign-out/", accounts.sign_out, name="sign-out"),
    path("password/", accounts.change_password, name="change-password"),
    path("first-account/<str:token>/", accounts.first_account, name="first-account"),
    path("join/<str:token>/", invitations.invitation, name="invitation"),
    path("trials/new/", trials.new_trial, name="new-trial"),
    path("trials/<uuid:trial_id>/", overview.trial, name="trial"),
    path("trials/<uuid:trial_id>/people/", people.people, name="people"),
    path("trials/<uuid:trial_id>/people/invite/", people.invite, name="invite"),
    path("trials/<uuid:trial_id>/people/statistician/", people.take_statistician_role, name="take-statistician-role"),
    path("trials/<uuid:trial_id>/plans/new/", plans.upload_plan, name="upload-plan"),
    path("trials/<uuid:trial_id>/extracts/new/", extracts.upload_extract, name="upload-extract"),
    path("trials/<uuid:trial_id>/reports/new/", runs.start_run, name="start-run"),
    path("invitations/<uuid:invitation_id>/withdraw/", people.withdraw_invitation, name="withdraw-invitation"),
    path("roles/<uuid:membership_id>/approve/", people.approve_role, name="approve-role"),
    path("roles/<uuid:membership_id>/end/", people.end_role, name="end-role"),
    path("plans/<uuid:plan_id>/", plans.plan, name="plan"),
    path("plans/<uuid:plan_id>/plan.yaml", plans.plan_file, name="plan-file"),
    path("plans/<uuid:plan_id>/approve/", plans.approve_plan, name="approve-plan"),
    path("extracts/<uuid:extract_id>/", extracts.extract, name="extract"),
    path("extracts/<uuid:extract_id>/accept/", extracts.accept_extract, name="accept-extract"),
    path("extracts/<uuid:extract_id>/discard/", extracts.discard_extract, name="discard-extract"),
    path("reports/<uuid:run_id>/", runs.report, name="report"),
    path("reports/<uuid:run_id>/progress/", runs.progress, name="progress"),
    path("reports/<uuid:run_id>/results.csv", runs.results_csv, name="results-csv"),
    path("reports/<uuid:run_id>/report.html", runs.report_html, name="report-html"),
    path("reports/<uuid:run_id>/release/", runs.release, name="release"),
]
