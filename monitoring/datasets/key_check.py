"""Proof that the key file, the database and the stored files belong together."""

from uuid import uuid4

from monitoring import storage
from monitoring.datasets.models import KeyCheck
from monitoring.encryption import EncryptionError, key_file


def prepare() -> None:
    """Draws a key only for a server that has never stored anything; otherwise the key must open what is there."""
    files = storage.stored()
    if not (key_file.path().exists() or files or KeyCheck.objects.exists()):
        key_file.create()
    for key in files:
        if key.startswith(KeyCheck.PREFIX):
            storage.read(key)
    check, _ = KeyCheck.objects.get_or_create(pk=1, defaults={"token": uuid4().hex})
    if not storage.exists(check.key):
        storage.write(check.key, check.token)


def confirm() -> None:
    """A rotation that was given another server's database or folder would destroy the key to the real ones."""
    check = KeyCheck.objects.first()
    if check is None or [key for key in storage.stored() if key.startswith(KeyCheck.PREFIX)] != [check.key]:
        raise EncryptionError(
            "The database and the data folder are not those of one server. "
            "Give this command the server's own --data and DATABASE_URL."
        )
    storage.read(check.key)
