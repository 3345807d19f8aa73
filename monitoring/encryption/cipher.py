"""The stored format: a mark, a format version, the key's fingerprint, then a Cobblestone-256 stream.

Cobblestone (c2sp.org/chunked-encryption) is AES-256-GCM in numbered chunks, under a key derived afresh for each
message. Its context here is the header and the name that the data are stored under, so that data which are changed,
cut short or moved to another name do not open.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from typing import IO

from cryptography.cobblestone import Cobblestone256Decryptor, Cobblestone256Encryptor
from cryptography.exceptions import InvalidTag

from monitoring.encryption.errors import DamagedError, WrongKeyError

KEY_BYTES = 32
_MARK = b"trialstats"
_FORMAT = b"\x01"
_FINGERPRINT_BYTES = 8
_BLOCK = 2**20


@dataclass(frozen=True)
class Key:
    secret: bytes = field(repr=False)

    @classmethod
    def drawn(cls) -> "Key":
        return cls(Cobblestone256Encryptor.generate_key())

    @property
    def fingerprint(self) -> bytes:
        return sha256(b"trialstats key fingerprint" + self.secret).digest()[:_FINGERPRINT_BYTES]

    @property
    def header(self) -> bytes:
        """How everything that this key encrypts begins."""
        return _MARK + _FORMAT + self.fingerprint


def encrypt(pieces: Iterable[bytes], name: str, key: Key) -> Iterator[bytes]:
    encryptor = Cobblestone256Encryptor(key.secret, key.header + name.encode())
    yield key.header
    yield from map(encryptor.update, pieces)
    yield encryptor.finalize()


def decrypt(source: IO[bytes], name: str, keys: Sequence[Key]) -> Iterator[bytes]:
    """A wrong key is raised at once. Damage is raised when it is reached, so use nothing before the end."""
    return _plain(source, name, _key_of(source, name, keys))


def _key_of(source: IO[bytes], name: str, keys: Sequence[Key]) -> Key:
    if source.read(len(_MARK)) != _MARK:
        raise DamagedError(f"{name}: This is not encrypted data of trialstats. Restore it from a backup.")
    if source.read(len(_FORMAT)) != _FORMAT:
        raise DamagedError(f"{name}: This is damaged, or in the format of a later version of trialstats.")
    fingerprint = source.read(_FINGERPRINT_BYTES)
    for key in keys:
        if key.fingerprint == fingerprint:
            return key
    raise WrongKeyError(
        f"{name}: This was encrypted with the key {fingerprint.hex()}, which is not in the key file. "
        "Restore the right key file, or point TRIALSTATS_KEY_FILE to it."
    )


def _plain(source: IO[bytes], name: str, key: Key) -> Iterator[bytes]:
    decryptor = Cobblestone256Decryptor(key.secret, key.header + name.encode())
    try:
        while block := source.read(_BLOCK):
            yield decryptor.update(block)
        yield decryptor.finalize()
    except InvalidTag:
        raise DamagedError(
            f"{name}: This has been changed, cut short or moved since it was stored. Restore it from a backup."
        ) from None
