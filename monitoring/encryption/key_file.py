"""The file that holds the key: one line, and during a rotation the outgoing key on a second."""

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from django.conf import settings

from monitoring.encryption import durable
from monitoring.encryption.cipher import KEY_BYTES, Key
from monitoring.encryption.errors import NoKeyError


def path() -> Path:
    """The demo never touches a real server's key."""
    chosen = None if settings.DEMO else os.environ.get("TRIALSTATS_KEY_FILE")
    return Path(chosen).expanduser().resolve() if chosen else settings.DATA_FOLDER / "key"


def keys() -> list[Key]:
    """The current key first. Read afresh each time, so that every process follows a rotation at once."""
    try:
        found = [Key(bytes.fromhex(line)) for line in path().read_text(encoding="ascii").split()]
    except FileNotFoundError:
        raise NoKeyError(
            f"{path()}: The key file is missing, and the stored data cannot be read without it. "
            "Restore it from its backup, or point TRIALSTATS_KEY_FILE to it."
        ) from None
    except OSError as error:
        raise NoKeyError(f"{path()}: The key file cannot be read. {error.strerror}.") from None
    except ValueError:
        found = []
    if not found or any(len(key.secret) != KEY_BYTES for key in found):
        raise NoKeyError(f"{path()}: This is not a key file, whose lines each have {2 * KEY_BYTES} hexadecimal digits.")
    return found


def current() -> Key:
    return keys()[0]


def create() -> None:
    """Of two servers that start together, the first one's key stands."""
    with suppress(FileExistsError):
        _write([Key.drawn()], replace=False)


def replace(ring: Sequence[Key]) -> None:
    _write(ring, replace=True)


def _write(ring: Sequence[Key], *, replace: bool) -> None:
    try:
        durable.write(path(), [f"{key.secret.hex()}\n".encode() for key in ring], replace=replace)
    except FileExistsError:
        raise
    except OSError as error:
        raise NoKeyError(f"{path()}: The key file cannot be written. {error.strerror}.") from None
