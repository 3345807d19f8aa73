"""An upload's files are stored before its row, so whatever stops it in between must not leave them for good."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import Error

from monitoring import disk, storage
from monitoring.datasets.models import Allocation, Extract

ABANDONED_AFTER = timedelta(days=1)
"""Far longer than any upload's checks can take."""


@contextmanager
def arriving(upload: Extract | Allocation) -> Iterator[None]:
    """For storing its files and then saving its row."""
    sweep()
    try:
        storage.mark_unfinished(upload.prefix)
        yield
    except BaseException as error:
        # A commit whose answer was lost may have gone through. Then the files are needed, so `sweep` decides.
        if upload._state.adding or (disk.is_full(error) and _is_surely_unsaved(upload)):
            storage.delete_all(upload.prefix)
        raise
    storage.mark_finished(upload.prefix)


def sweep() -> None:
    """Only marked files go, so that an older database, or the wrong one, cannot cost a finished upload its files."""
    for prefix in storage.unfinished(ABANDONED_AFTER):
        key = prefix.rpartition("/")[2]
        if any(kind.objects.filter(pk=key).exists() for kind in (Extract, Allocation)):
            storage.mark_finished(prefix)
        else:
            storage.delete_all(prefix)


def _is_surely_unsaved(upload: Extract | Allocation) -> bool:
    try:
        return not type(upload).objects.filter(pk=upload.pk).exists()
    except Error:
        return False
