from django.urls import include, path

from trialstats.health import health

urlpatterns = [
    path("health/", health, name="health"),
    path("", include("monitoring.urls")),
]
