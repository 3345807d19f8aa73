"""The only door to the files that the server keeps. Keys are ours, never an uploader's."""

import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage


def write(key: str, content: "str | File[Any]") -> None:
    # Django would quietly store the file under another name.
    if default_storage.exists(key):
        raise FileExistsError(key)
    default_storage.save(key, ContentFile(content.encode()) if isinstance(content, str) else content)


def read(key: str) -> str:
    with _open(key) as file:
        return file.read().decode()


def delete_all(prefix: str) -> None:
    """Remove the files directly under a prefix, and the prefix itself."""
    try:
        _, names = default_storage.listdir(prefix)
    except FileNotFoundError:
        return
    for name in names:
        default_storage.delete(f"{prefix}/{name}")
    default_storage.delete(prefix)


@contextmanager
def as_folder(keys: Mapping[str, str]) -> Iterator[Path]:
    """A private folder, gone afterwards, that holds each stored file under its name in `keys`."""
    with TemporaryDirectory(prefix="trialstats-") as temporary:
        folder = Path(temporary)
        for name, key in keys.items():
            with _open(key) as source, (folder / Path(name).name).open("xb") as target:
                shutil.copyfileobj(source, target)
        yield folder


def _open(key: str) -> IO[bytes]:
    return default_storage.open(key, "rb")
