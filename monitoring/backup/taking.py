"""Taking a backup while the server runs.

A file is stored before the row that names it, and never changes. So the rows as of one moment, with the files that are
there just after it, make a whole server.
"""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.db.backends.sqlite3.base import DatabaseWrapper as SQLite

from monitoring import schema, storage
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.backup import BackupError, container, tables
from monitoring.backup.container import Label, Writer
from monitoring.datasets import key_check
from monitoring.datasets.models import Allocation, Extract
from monitoring.encryption import durable, key_file, rotation
from monitoring.encryption.cipher import Key

TRIES = 3


class _Overtaken(Exception):
    """An upload that the rows name was discarded before its files could be copied."""


@dataclass(frozen=True)
class _Snapshot:
    migrations: list[schema.Migration]
    uploads: set[str]
    """The prefixes of their files."""
    files: list[str]


def take(path: Path) -> Label:
    """The file appears whole or not at all, and replaces none."""
    key_check.confirm()
    with rotation.held_off():
        key, *outgoing = key_file.keys()
        if outgoing:
            raise BackupError("A change of key was interrupted. Run `trialstats rotate-key` to finish it first.")
        label = _write_until_whole(path, key)
    # Between installing a release and first starting it, the trail may not be as this release would write it.
    if schema.is_current():
        record(None, None, Topic.DOWNLOAD, "Took a backup from the command line")
    return label


def _write_until_whole(path: Path, key: Key) -> Label:
    for _ in range(TRIES):
        with suppress(_Overtaken), durable.writing(path, replace=False) as file, closing(Writer(file, key)) as backup:
            snapshot = _add_tables(backup)
            _add_files(backup, snapshot.files)
            if snapshot.uploads - _uploads():
                raise _Overtaken
            backup.finish(snapshot.migrations)
            return backup.label
    raise BackupError(f"An upload was discarded during each of {TRIES} tries. Try again when the server is quieter.")


def _add_tables(backup: Writer) -> _Snapshot:
    with _at_one_moment():
        migrations, uploads = schema.applied(), _uploads()
        snapshot = _Snapshot(migrations, uploads, _files(uploads))
        for model in schema.models_at(migrations):
            backup.add_encrypting(container.TABLES + model._meta.db_table, tables.dump(model))
    return snapshot


def _add_files(backup: Writer, keys: list[str]) -> None:
    for key in keys:
        # What is made from a report, such as its PDF, is removed when it goes out of date.
        with suppress(FileNotFoundError), (settings.MEDIA_ROOT / key).open("rb") as file:
            backup.add(container.FILES + key, container.blocks(file))


def _uploads() -> set[str]:
    return {upload.prefix for kind in (Extract, Allocation) for upload in kind.objects.only("pk")}


def _files(uploads: set[str]) -> list[str]:
    """Without those of an upload that is still being checked, which a restored server would keep for good."""
    left_out = set(storage.unfinished(timedelta.min)) - uploads
    return [key for key in storage.stored() if "/".join(key.split("/")[:2]) not in left_out]


@contextmanager
def _at_one_moment() -> Iterator[None]:
    """A transaction that holds up no writer. Its moment is that of its first query."""
    if isinstance(sqlite := transaction.get_connection(), SQLite):
        usual, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"  # type: ignore[attr-defined]
        try:
            with transaction.atomic():
                yield
        finally:
            sqlite.transaction_mode = usual  # type: ignore[attr-defined]
    else:
        with transaction.atomic():
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
