"""Logging that cannot carry trial data."""

import logging
import traceback

log = logging.getLogger(__name__)


def log_without_data(subject: str, error: BaseException) -> None:
    """An exception's message may quote trial data, so only its type and the code's locations are logged."""
    places = "".join(f"\n  {frame.filename}:{frame.lineno}" for frame in traceback.extract_tb(error.__traceback__))
    log.error("%s stopped with %s at:%s", subject, type(error).__name__, places)
