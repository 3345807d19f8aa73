"""The Celery app, which every `shared_task` in the Django apps belongs to."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "trialstats.settings")

app = Celery("trialstats")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current app is per thread; the web server's threads fall back on the default one.
app.set_default()
