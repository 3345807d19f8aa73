"""Where zipped files are unpacked. It imports nothing heavy, so that whoever makes a private folder can say."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

PLACE: ContextVar[Path | None] = ContextVar("unpacking", default=None)
"""None is the system's temporary folder."""
NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
"""How a write fails on a full disk, over a quota, or over a limit on a file's size."""


@contextmanager
def unpacking_in(folder: Path | None) -> Iterator[None]:
    """For a folder that is removed even if the process that unpacks is killed."""
    token = PLACE.set(folder)
    try:
        yield
    finally:
        PLACE.reset(token)
