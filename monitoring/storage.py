"""The only door to the files that the server keeps, all of them encrypted. Keys are ours, never an uploader's."""

import shutil
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import timedelta
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from monitoring import scratch
from monitoring.encryption import cipher, durable, key_file
from monitoring.encryption.cipher import Key
from monitoring.encryption.errors import WrongKeyError

_UNFINISHED = ".unfinished"


def write(key: str, content: "str | File[Any]") -> None:
    """Raises `FileExistsError` rather than replace a file."""
    path, used = _path(key), key_file.current()
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    pieces = [content.encode()] if isinstance(content, str) else content.chunks()
    durable.write(path, cipher.encrypt(pieces, key, used), replace=False)
    # A rotation that began meanwhile may not have seen this file.
    while (latest := key_file.current()) != used:
        encrypt_again(key, [latest, used, *key_file.keys()])
        used = latest


def write_once(key: str, content: bytes) -> None:
    """For a file that can be made again: another writer may have stored it, or cleared its folder, meanwhile."""
    with suppress(FileExistsError, FileNotFoundError):
        write(key, ContentFile(content))


def read(key: str) -> str:
    return read_bytes(key).decode()


def read_bytes(key: str) -> bytes:
    return b"".join(read_pieces(key))


def exists(key: str) -> bool:
    return _path(key).is_file()


def delete_all(prefix: str) -> None:
    """Remove the files under a prefix, and the prefix itself."""
    with suppress(FileNotFoundError):
        shutil.rmtree(_path(prefix))


def delete_beside(prefix: str) -> None:
    """Remove the other prefixes that have the same parent."""
    kept = _path(prefix)
    for other in kept.parent.iterdir():
        if other != kept:
            shutil.rmtree(other, ignore_errors=True)


def mark_unfinished(prefix: str) -> None:
    """Of a prefix in two parts, such as `extracts/ID`."""
    (folder := _path(prefix)).mkdir(mode=0o700, parents=True)
    (folder / _UNFINISHED).touch(0o600)


def mark_finished(prefix: str) -> None:
    (_path(prefix) / _UNFINISHED).unlink(missing_ok=True)


def unfinished(age: timedelta) -> Iterator[str]:
    """The prefixes that have been marked so for this long."""
    for mark in list((root := _path("")).glob(f"*/*/{_UNFINISHED}")):
        with suppress(FileNotFoundError):
            if time.time() - mark.stat().st_mtime > age.total_seconds():
                yield mark.parent.relative_to(root).as_posix()


@contextmanager
def as_folder(keys: Mapping[str, str]) -> Iterator[Path]:
    """A private folder, gone afterwards, that holds each stored file, decrypted, under its name in `keys`."""
    with scratch.folder() as folder:
        for name, key in keys.items():
            with (folder / Path(name).name).open("xb") as target:
                target.writelines(read_pieces(key))
        yield folder


def stored() -> list[str]:
    """The key of every file."""
    root = _path("")
    files = (path for path in root.rglob("*") if path.is_file() and not path.name.startswith("."))
    return sorted(path.relative_to(root).as_posix() for path in files)


def drafts() -> list[Path]:
    """Files that are being written, or whose writer was killed."""
    return list(_path("").rglob(f"{durable.DRAFT}*"))


def encrypt_again(key: str, ring: Sequence[Key]) -> bool:
    """Put a file under the first key of `ring`. False if it already was, or has been deleted."""
    path, header = _path(key), ring[0].header

    def pieces() -> Iterator[bytes]:
        with path.open("rb") as file:
            yield from cipher.encrypt(cipher.decrypt(file, key, ring), key, ring[0])

    try:
        with path.open("rb") as file:
            if file.read(len(header)) == header:
                return False
        durable.write(path, pieces(), replace=True)
    except FileNotFoundError:
        return False
    return True


def read_pieces(key: str) -> Iterator[bytes]:
    """Decrypted. Damage is raised when it is reached, so use nothing before the end."""
    try:
        yield from _decrypted_once(key)
    except WrongKeyError:
        # A rotation may have ended between opening the file and reading the key.
        yield from _decrypted_once(key)


def _decrypted_once(key: str) -> Iterator[bytes]:
    with _path(key).open("rb") as file:
        yield from cipher.decrypt(file, key, key_file.keys())


def _path(key: str) -> Path:
    return Path(default_storage.path(key))
