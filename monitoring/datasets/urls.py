from django.urls import path

from monitoring.datasets.views import extracts, plans

urlpatterns = [
    path("trials/<uuid:trial_id>/plans/new/", plans.upload_plan, name="upload-plan"),
    path("trials/<uuid:trial_id>/extracts/new/", extracts.upload_extract, name="upload-extract"),
    path("plans/<uuid:plan_id>/", plans.plan, name="plan"),
    path("plans/<uuid:plan_id>/plan.yaml", plans.plan_file, name="plan-file"),
    path("plans/<uuid:plan_id>/approve/", plans.approve_plan, name="approve-plan"),
    path("extracts/<uuid:extract_id>/", extracts.extract, name="extract"),
    path("extracts/<uuid:extract_id>/accept/", extracts.accept_extract, name="accept-extract"),
    path("extracts/<uuid:extract_id>/discard/", extracts.discard_extract, name="discard-extract"),
]
