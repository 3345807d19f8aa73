"""Text that the database holds only in encrypted form."""

import binascii
from base64 import b64decode, b64encode
from io import BytesIO
from typing import TYPE_CHECKING, Any

from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper

from monitoring.encryption import cipher, key_file
from monitoring.encryption.cipher import Key
from monitoring.encryption.errors import DamagedError

_WRITERS_LOCK = 0x7472_6961_6C73

if TYPE_CHECKING:
    _TextField = models.TextField[str, str]
else:
    _TextField = models.TextField


class EncryptedTextField(_TextField):
    """Cannot be searched or sorted. Empty text is stored as it is, so a query can ask whether there is any.

    A value is bound to its model's and field's names: a migration that renames either must encrypt it again.
    """

    def get_db_prep_save(self, value: Any, connection: BaseDatabaseWrapper) -> Any:
        text = super().get_db_prep_save(value, connection)
        if not isinstance(text, str) or not text:
            return text
        _join_writers(connection)
        return b64encode(b"".join(cipher.encrypt([text.encode()], self._stored_as, key_file.current()))).decode()

    def from_db_value(self, value: str | None, *_: object) -> str | None:
        if not value:
            return value
        try:
            stored = BytesIO(b64decode(value.encode(), validate=True))
        except binascii.Error:
            raise DamagedError(f"{self._stored_as}: This is not encrypted text. Restore it from a backup.") from None
        return b"".join(cipher.decrypt(stored, self._stored_as, key_file.keys())).decode()

    @property
    def _stored_as(self) -> str:
        return f"{self.model._meta.label_lower}.{self.name}"


def prefix_under(key: Key) -> str:
    """How every value under this key begins: whole groups of base 64 do not depend on what follows."""
    return b64encode(key.header[: len(key.header) // 3 * 3]).decode()


def wait_for_writers(connection: BaseDatabaseWrapper) -> None:
    """Call in a transaction. On SQLite, beginning one has already waited for every other."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_WRITERS_LOCK])


def _join_writers(connection: BaseDatabaseWrapper) -> None:
    """Makes a rotation keep the key that is about to be used until this transaction has ended."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock_shared(%s)", [_WRITERS_LOCK])
