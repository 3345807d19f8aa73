from django.urls import include, path

urlpatterns = [
    path("", include("monitoring.access.urls")),
    path("", include("monitoring.accounts.urls")),
    path("", include("monitoring.audit.urls")),
    path("", include("monitoring.datasets.urls")),
    path("", include("monitoring.reports.urls")),
    path("", include("monitoring.meetings.urls")),
    path("", include("monitoring.blind.urls")),
    path("", include("monitoring.archive.urls")),
    path("", include("monitoring.api.urls")),
]
