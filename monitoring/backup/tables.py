"""A table as lines of JSON that suit any database: its columns' names, and then its rows.

Django's own serialisers would not do: they round times to milliseconds, which breaks the audit trail's hashes.
"""

import json
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from decimal import Decimal
from itertools import islice
from typing import Any
from uuid import UUID

from django.core.management.color import no_style
from django.db import DataError, connection, models
from django.db.models.functions import Cast

from monitoring.backup import BackupError
from monitoring.encryption import EncryptedTextField

_BATCH = 500


def dump(model: type[models.Model]) -> Iterator[bytes]:
    fields = _fields(model)
    yield _line(list(fields))
    # The cast keeps encrypted text as it is stored.
    columns = [
        Cast(field.attname, models.TextField()) if isinstance(field, EncryptedTextField) else field.attname
        for field in fields.values()
    ]
    yield from map(_line, model._base_manager.order_by("pk").values_list(*columns).iterator(_BATCH))


def load(model: type[models.Model], pieces: Iterable[bytes]) -> None:
    """By plain SQL, because saving a model would stamp it with the present time and encrypt its text twice."""
    rows, known, table = map(json.loads, _lines(pieces)), _fields(model), model._meta.db_table
    if set(columns := next(rows)) != set(known):
        raise BackupError(f"The backup's table {table} has other columns than this release's migrations give it.")
    fields, quote = [known[column] for column in columns], connection.ops.quote_name
    insert = f"INSERT INTO {quote(table)} ({', '.join(map(quote, columns))}) VALUES ({', '.join(['%s'] * len(fields))})"
    with connection.cursor() as cursor:
        while batch := list(islice(rows, _BATCH)):
            try:
                cursor.executemany(insert, [list(map(_for_database, fields, row)) for row in batch])
            except DataError:
                # Its message may quote the value.
                raise BackupError(f"The backup's table {table} holds a value that this database refuses.") from None
        for statement in connection.ops.sequence_reset_sql(no_style(), [model]):
            cursor.execute(statement)


def _fields(model: type[models.Model]) -> "dict[str, models.Field[Any, Any]]":
    return {field.column: field for field in model._meta.local_fields if field.column}


def _for_database(field: "models.Field[Any, Any]", value: object) -> Any:
    return None if value is None else field.get_db_prep_value(field.to_python(value), connection)


def _line(values: object) -> bytes:
    return f"{json.dumps(values, default=_as_text)}\n".encode()


def _as_text(value: object) -> str:
    if isinstance(value, date | timedelta | Decimal | UUID):
        return str(value)
    raise TypeError(f"A backup has no way to write a {type(value).__name__}.")


def _lines(pieces: Iterable[bytes]) -> Iterator[bytes]:
    rest = b""
    for piece in pieces:
        *whole, rest = (rest + piece).split(b"\n")
        yield from whole
