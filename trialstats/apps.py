from importlib import import_module

from django.apps import AppConfig


class TrialstatsConfig(AppConfig):
    name = "trialstats"

    def ready(self) -> None:
        # Not in the package's __init__, as is usual, so that `trialstats run` loads neither Celery nor Django.
        import_module("trialstats.celery")
