"""Logging that cannot carry trial data or a secret.

The message of an exception or a warning may quote trial data, and an address may hold an invitation's token. So the log
gives types, places in the code and the names of routes.
"""

import errno
import logging
import logging.config
import os
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse

log = logging.getLogger(__name__)
requests = logging.getLogger("trialstats.requests")

_METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}
_ROUTINE = {"health", "readiness", "progress", "document-progress", "still-here"}
"""Routes that a machine polls, which are logged only when they fail."""
_MOST_CAUSES = 3


def log_without_data(subject: str, error: BaseException) -> None:
    log.error("%s %s", subject, how_it_stopped(error))


def log_requests(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware that writes a line for each request, naming neither the person nor the trial."""

    def logged(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = respond(request)
        route, status = request.resolver_match.view_name if request.resolver_match else "-", response.status_code
        if status >= 400 or route not in _ROUTINE:
            method, taken = request.method if request.method in _METHODS else "-", time.monotonic() - started
            level = logging.ERROR if status >= 500 else logging.INFO
            requests.log(level, "%s %s %d %.0f ms", method, route, status, 1000 * taken)
        return response

    return logged


class WithoutData(logging.Formatter):
    """Rewords what libraries log, since they quote addresses and the messages of exceptions."""

    def format(self, record: logging.LogRecord) -> str:
        plain = {"msg": _reworded(record), "args": None, "exc_info": None, "exc_text": None, "stack_info": None}
        return super().format(logging.makeLogRecord(vars(record) | plain))


def has_more_to_tell(record: logging.LogRecord) -> bool:
    """Django logs each failed request by its address. Only a crash or a refusal on security grounds adds anything."""
    return record.name != "django.request" or bool(record.exc_info)


def configure(settings: dict[str, Any]) -> None:
    """Also takes over what Python itself would print of a warning, a thread's crash or a failed clean-up."""
    logging.config.dictConfig(settings)
    warnings.showwarning = _log_warning
    threading.excepthook = _log_crashed_thread
    sys.unraisablehook = _log_failed_cleanup


def _log_warning(
    message: Warning | str, category: type[Warning], filename: str, lineno: int, file: Any = None, line: Any = None
) -> None:
    log.warning("%s at %s:%d", category.__name__, filename, lineno)


def _log_crashed_thread(crash: threading.ExceptHookArgs) -> None:
    if crash.exc_value and not isinstance(crash.exc_value, SystemExit):
        log_without_data("A thread", crash.exc_value)


def _log_failed_cleanup(failure: "sys.UnraisableHookArgs") -> None:
    if failure.exc_value:
        log_without_data("A clean-up", failure.exc_value)


def _reworded(record: logging.LogRecord) -> str:
    if record.name == "django.security.DisallowedHost":
        return "A request named a host other than that of TRIALSTATS_URL. Check it, and the proxy's Host header."
    if record.name == "django.security.csrf":
        return "A form failed the CSRF check. If every form does, TRIALSTATS_URL is not the address that people use."
    if record.name.startswith("django.security."):
        return "A request was refused."
    if record.exc_info and (error := record.exc_info[1]):
        return f"{'A task or its queue' if record.name.startswith('celery') else 'A request'} {how_it_stopped(error)}"
    return record.getMessage()


def how_it_stopped(error: BaseException) -> str:
    chain = [error]
    while len(chain) <= _MOST_CAUSES and (cause := chain[-1].__cause__):
        chain.append(cause)
    return "stopped with " + "\n caused by ".join(map(_type_and_places, chain))


def _type_and_places(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    places = "".join(f"\n  {frame.filename}:{frame.lineno} in {frame.name}" for frame in frames)
    # The system's own words for a fault such as a full disk, without the file's name.
    number = error.errno if isinstance(error, OSError) else None
    cause = f" ({os.strerror(number)})" if number and number in errno.errorcode else ""
    return f"{type(error).__name__}{cause} at:{places}"
