from django.urls import path

from monitoring.datasets.views import allocations, editor, extracts, history, plans

urlpatterns = [
    path("trials/<uuid:trial_id>/plans/new/", plans.upload_plan, name="upload-plan"),
    path("trials/<uuid:trial_id>/extracts/new/", extracts.upload_extract, name="upload-extract"),
    path("trials/<uuid:trial_id>/plans/draft/", editor.draft_plan, name="draft-plan"),
    path("trials/<uuid:trial_id>/plans/write/", editor.write_plan, name="write-plan"),
    path("plans/<uuid:plan_id>/edit/", editor.edit_plan, name="edit-plan"),
    path("plans/<uuid:plan_id>/", plans.plan, name="plan"),
    path("plans/<uuid:plan_id>/plan.yaml", plans.plan_file, name="plan-file"),
    path("plans/<uuid:plan_id>/approve/", plans.approve_plan, name="approve-plan"),
    path("plans/<uuid:plan_id>/sign-off/", plans.sign_off_plan, name="sign-off-plan"),
    path("plans/<uuid:plan_id>/changes/", history.plan_changes, name="plan-changes"),
    path("trials/<uuid:trial_id>/plans/", history.plan_history, name="plan-history"),
    path("trials/<uuid:trial_id>/allocation/", allocations.allocations, name="allocations"),
    path("allocations/<uuid:allocation_id>/", allocations.allocation, name="allocation"),
    path("allocations/<uuid:allocation_id>/accept/", allocations.accept_allocation, name="accept-allocation"),
    path("allocations/<uuid:allocation_id>/discard/", allocations.discard_allocation, name="discard-allocation"),
    path("extracts/<uuid:extract_id>/", extracts.extract, name="extract"),
    path("extracts/<uuid:extract_id>/queries.csv", extracts.query_list, name="extract-queries"),
    path("extracts/<uuid:extract_id>/accept/", extracts.accept_extract, name="accept-extract"),
    path("extracts/<uuid:extract_id>/discard/", extracts.discard_extract, name="discard-extract"),
]
