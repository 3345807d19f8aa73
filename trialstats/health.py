"""The routes that a container engine, a load balancer or a monitor polls.

Anyone can ask, so no answer depends on the trials: not even on whether a worker is busy or a run is waiting.
"""

import multiprocessing
import shutil
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from monitoring import storage
from monitoring.datasets.models import KeyCheck
from monitoring.encryption import durable
from monitoring.logs import log_without_data
from trialstats.celery import app

FRESH_SECONDS = 5.0
PATIENCE_SECONDS = 2.0
LEAST_FREE_BYTES = 250_000_000


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    """Asks nothing else, because restarting the server would mend none of it."""
    return HttpResponse("ok\n", content_type="text/plain")


@login_not_required
@require_safe
@never_cache
def readiness(request: HttpRequest) -> HttpResponse:
    working = _latest.refreshed()
    answers = {part: "ok" if working.get(part) else "failing" for part in _PARTS}
    return JsonResponse(answers, status=503 if "failing" in answers.values() else 200)


def _database() -> bool:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    return True


def _storage() -> bool:
    """The key opens the server's own folder, which takes a new file."""
    names = [path.name for path in (settings.MEDIA_ROOT / KeyCheck.PREFIX).glob("[!.]*")]
    with tempfile.TemporaryFile(prefix=durable.DRAFT, dir=settings.MEDIA_ROOT, buffering=0) as probe:
        probe.write(bytes(4096))
    return any(storage.read(KeyCheck.PREFIX + name) for name in names)


def _disk() -> bool:
    """Uploads and runs need the temporary folder as well."""
    places = (settings.DATA_FOLDER, tempfile.gettempdir())
    return all(shutil.disk_usage(place).free >= LEAST_FREE_BYTES for place in places)


def _queue() -> bool:
    if not settings.USE_CELERY:
        return _database()
    timeouts = {"socket_timeout": PATIENCE_SECONDS, "socket_connect_timeout": PATIENCE_SECONDS}
    with app.connection_for_write(transport_options=timeouts) as broker:
        broker.ensure_connection(max_retries=0)
    return True


def _workers() -> bool:
    """A Celery worker's main process answers even while all its children are busy."""
    if not settings.USE_CELERY:
        return bool(multiprocessing.active_children())
    with app.connection_for_write() as broker:
        return _queue() and bool(app.control.ping(timeout=PATIENCE_SECONDS, limit=1, connection=broker))


_PARTS: dict[str, Callable[[], bool]] = {
    "database": _database,
    "storage": _storage,
    "disk": _disk,
    "queue": _queue,
    "workers": _workers,
}


@dataclass
class _Findings:
    """Kept for a while, and renewed by one request at a time, so that polling cannot tie up the server."""

    working: dict[str, bool] = field(default_factory=dict)
    found_at: float = float("-inf")
    renewing: threading.Lock = field(default_factory=threading.Lock)

    def refreshed(self) -> dict[str, bool]:
        if time.monotonic() - self.found_at >= FRESH_SECONDS and self.renewing.acquire(blocking=False):
            try:
                self.working, self.found_at = {part: self._works(part) for part in _PARTS}, time.monotonic()
            finally:
                self.renewing.release()
        return self.working

    def _works(self, part: str) -> bool:
        try:
            return _PARTS[part]()
        except Exception as error:
            if self.working.get(part, True):
                log_without_data(f"The check of the {part}", error)
            return False


_latest = _Findings()
