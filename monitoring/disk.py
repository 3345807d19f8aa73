"""Telling a full disk from other failures, since people can do something about it."""

import sqlite3

from analyses.extract.unpacking import NO_ROOM
from monitoring.logs import log_without_data

FULL = "The server’s disk is full, so this could not be done. Tell whoever runs the server, then try again."
STATUS = 507
_POSTGRESQL_DISK_FULL = "53100"


def is_full(error: BaseException) -> bool:
    """Django wraps a database's error, or raises another while handling it."""
    behind = error.__cause__ or error.__context__
    return (
        (isinstance(error, OSError) and error.errno in NO_ROOM)
        or getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL
        or getattr(error, "sqlstate", None) == _POSTGRESQL_DISK_FULL
        or (behind is not None and is_full(behind))
    )


def log_full(subject: str, error: BaseException) -> None:
    log_without_data(f"{subject} found the disk full, and", error)
