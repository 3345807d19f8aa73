"""Changing the key while the server runs.

The key file first gains the new key, which every process writes with from then on. It loses the old one only when
nothing stored needs it, so an interrupted rotation leaves everything readable, and the next one carries it on.
"""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from django.apps import apps
from django.db import connection, models, transaction

from monitoring import storage
from monitoring.encryption import durable, key_file
from monitoring.encryption.cipher import Key
from monitoring.encryption.errors import EncryptionError
from monitoring.encryption.fields import EncryptedTextField, prefix_under, wait_for_writers
from monitoring.locks import LockedError, holding

SETTLE_SECONDS = 2.0
"""For a single statement outside any transaction, between its use of the key and its arrival in the database."""
_ABANDONED_SECONDS = 60


@dataclass(frozen=True)
class Rotated:
    key: Key
    files: int
    texts: int
    resumed: bool


def rotate() -> Rotated:
    with held_off():
        return _rotate()


@contextmanager
def held_off() -> Iterator[None]:
    """No one else can change the key meanwhile."""
    path = key_file.path()
    try:
        with holding(path.with_name(f"{path.name}.lock")):
            yield
    except LockedError:
        raise EncryptionError("Another rotation of this key, or a backup, is under way. Wait for it to end.") from None


def _rotate() -> Rotated:
    ring = key_file.keys()
    if not (resumed := len(ring) > 1):
        ring = [Key.drawn(), *ring]
        key_file.replace(ring)
    files = texts = 0
    while any(changed := _sweep(ring)):
        files, texts = files + changed[0], texts + changed[1]
    _erase_remnants()
    key_file.replace(ring[:1])
    return Rotated(ring[0], files, texts, resumed)


def _sweep(ring: Sequence[Key]) -> tuple[int, int]:
    """How many files and texts were still under an outgoing key."""
    time.sleep(SETTLE_SECONDS)
    with transaction.atomic():
        wait_for_writers(connection)
    files = sum(storage.encrypt_again(key, ring) for key in storage.stored())
    return files, sum(_encrypt_again(model, field, ring[0]) for model, field in _encrypted_fields())


def _encrypted_fields() -> Iterator[tuple[type[models.Model], str]]:
    for model in apps.get_models():
        yield from ((model, field.name) for field in model._meta.local_fields if isinstance(field, EncryptedTextField))


def _encrypt_again(model: type[models.Model], field: str, key: Key) -> int:
    rows = model._base_manager.order_by()
    stale = rows.filter(**{f"{field}__gt": ""}).exclude(**{f"{field}__startswith": prefix_under(key)})
    found = list(stale.values_list("pk", flat=True))
    for pk in found:
        # Locked, so that an edit made meanwhile is not undone.
        with transaction.atomic():
            for text in rows.filter(pk=pk).select_for_update().values_list(field, flat=True):
                rows.filter(pk=pk).update(**{field: text})
    return len(found)


def _erase_remnants() -> None:
    """What the old key would still open: a killed writer's drafts, and the database's copies of replaced rows."""
    for draft in [*storage.drafts(), *key_file.path().parent.glob(f"{durable.DRAFT}*")]:
        with suppress(FileNotFoundError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS:
                draft.unlink()
    if connection.vendor == "sqlite":
        statements = ["VACUUM", "PRAGMA wal_checkpoint(TRUNCATE)"]
    else:
        tables = {model._meta.db_table for model, _ in _encrypted_fields()}
        statements = [f"VACUUM FULL {connection.ops.quote_name(table)}" for table in sorted(tables)]
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
