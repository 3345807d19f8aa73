from django.urls import include, path

from trialstats import health

urlpatterns = [
    path("health/", health.health, name="health"),
    path("health/ready/", health.readiness, name="readiness"),
    path("", include("monitoring.urls")),
]
