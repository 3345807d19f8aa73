from django.urls import path

from monitoring.archive import views

urlpatterns = [path("trials/<uuid:trial_id>/archive/", views.archive, name="archive")]
