from django.urls import include, path

from trialstats import health

handler400 = "monitoring.access.pages.unreadable_request"

urlpatterns = [
    path("health/", health.health, name="health"),
    path("health/ready/", health.readiness, name="readiness"),
    path("", include("monitoring.urls")),
]
