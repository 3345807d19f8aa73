"""The backup's file: a zip in which only `backup.json`, the label, is not encrypted.

The member `contents` repeats the label and lists every other member's digest, so the key vouches for all of it.
"""

import json
import struct
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import IO
from zipfile import BadZipFile, ZipFile

from django.utils import timezone
from pydantic import BaseModel

from monitoring.backup import BackupError
from monitoring.encryption import EncryptionError, cipher, key_file
from monitoring.encryption.cipher import Key
from monitoring.schema import Migration

FORMAT = 1
TABLES = "tables/"
FILES = "files/"
_LABEL = "backup.json"
_CONTENTS = "contents"
_BLOCK = 2**20
_DAMAGE = (BadZipFile, EncryptionError, EOFError, KeyError, OSError, RuntimeError, ValueError, struct.error, zlib.error)
"""What zipfile raises depends on which byte is wrong."""


class Label(BaseModel):
    format: int
    release: str
    taken_at: datetime
    key: str
    """The fingerprint of the key, from which the key cannot be worked out."""


class Contents(BaseModel):
    label: Label
    migrations: list[Migration]
    digests: dict[str, str]


class Writer:
    def __init__(self, file: IO[bytes], key: Key) -> None:
        self._zip, self._key = ZipFile(file, "w"), key
        self.label = Label(
            format=FORMAT, release=version("trialstats"), taken_at=timezone.now(), key=key.fingerprint.hex()
        )
        self._digests: dict[str, str] = {}

    def add(self, name: str, encrypted: Iterable[bytes]) -> None:
        digest = sha256()
        with self._zip.open(name, "w", force_zip64=True) as member:
            for piece in encrypted:
                member.write(piece)
                digest.update(piece)
        self._digests[name] = digest.hexdigest()

    def add_encrypting(self, name: str, plain: Iterable[bytes]) -> None:
        self.add(name, cipher.encrypt(plain, f"backup/{name}", self._key))

    def finish(self, migrations: list[Migration]) -> None:
        contents = Contents(label=self.label, migrations=migrations, digests=self._digests)
        self.add_encrypting(_CONTENTS, [contents.model_dump_json().encode()])
        self._zip.writestr(_LABEL, self.label.model_dump_json(indent=2))

    def close(self) -> None:
        self._zip.close()


class Reader:
    """Making one reads the whole backup, and raises `BackupError` unless every byte is as it was written."""

    def __init__(self, path: Path, file: IO[bytes]) -> None:
        self._path = path
        with self._noticing_damage():
            self._zip = ZipFile(file)
            self.label = self._label()
        self._key = self._its_key()
        contents = Contents.model_validate_json(b"".join(self.decrypted(_CONTENTS)))
        self.migrations, self._digests = contents.migrations, contents.digests
        if contents.label != self.label or any(self._digest(name) != each for name, each in self._digests.items()):
            raise self._damaged()

    def names(self, prefix: str) -> list[str]:
        return [name.removeprefix(prefix) for name in self._digests if name.startswith(prefix)]

    def encrypted(self, name: str) -> Iterator[bytes]:
        with self._noticing_damage(), self._zip.open(name) as member:
            yield from blocks(member)

    def decrypted(self, name: str) -> Iterator[bytes]:
        with self._noticing_damage(), self._zip.open(name) as member:
            yield from cipher.decrypt(member, f"backup/{name}", [self._key])

    def _label(self) -> Label:
        match given := json.loads(self._zip.read(_LABEL)):
            case {"format": int(found)} if found > FORMAT:
                raise BackupError(
                    f"{self._path}: A later release of trialstats made this backup in format {found}, and this release "
                    f"reads up to format {FORMAT}. Upgrade trialstats."
                )
        return Label.model_validate(given)

    def _its_key(self) -> Key:
        needs = f"{self._path}: This backup needs the key whose fingerprint is {self.label.key}"
        if not key_file.path().exists():
            raise BackupError(f"{needs}. Put that key file at {key_file.path()}, or point TRIALSTATS_KEY_FILE to it.")
        held = {key.fingerprint.hex(): key for key in key_file.keys()}  # noqa: SIM118
        if self.label.key not in held:
            raise BackupError(
                f"{needs}, but {key_file.path()} holds {' and '.join(held)}. "
                "Use the key that the server had when the backup was taken."
            )
        return held[self.label.key]

    def _digest(self, name: str) -> str:
        digest = sha256()
        for block in self.encrypted(name):
            digest.update(block)
        return digest.hexdigest()

    @contextmanager
    def _noticing_damage(self) -> Iterator[None]:
        try:
            yield
        except _DAMAGE:
            raise self._damaged() from None

    def _damaged(self) -> BackupError:
        return BackupError(f"{self._path}: This is damaged or cut short, or is not a backup of trialstats.")


def blocks(file: IO[bytes]) -> Iterator[bytes]:
    while block := file.read(_BLOCK):
        yield block
