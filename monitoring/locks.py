"""A lock between processes that ends with its holder, however the holder ends."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path


class LockedError(Exception):
    """Someone else holds the lock."""


@contextmanager
def holding(path: Path) -> Iterator[None]:
    """SQLite's is the standard library's only file lock that works on every system, and between threads."""
    with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as lock:
        try:
            lock.execute("PRAGMA journal_mode=OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            raise LockedError from None
        yield
