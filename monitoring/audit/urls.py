from django.urls import path

from monitoring.audit import views

urlpatterns = [
    path("trials/<uuid:trial_id>/audit/", views.audit_trail, name="audit-trail"),
    path("trials/<uuid:trial_id>/audit/trail.csv", views.audit_csv, name="audit-csv"),
    path("trials/<uuid:trial_id>/audit/exposure/", views.exposure, name="exposure"),
]
