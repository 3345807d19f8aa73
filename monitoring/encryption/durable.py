"""Writing a file so that a reader, or a crash, meets the whole of it or none."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

DRAFT = ".draft-"


def write(path: Path, pieces: Iterable[bytes], *, replace: bool) -> None:
    with writing(path, replace=replace) as file:
        file.writelines(pieces)


@contextmanager
def writing(path: Path, *, replace: bool) -> Iterator[IO[bytes]]:
    """Only its owner can read the file. Without `replace`, one that exists raises `FileExistsError`."""
    handle, name = tempfile.mkstemp(prefix=DRAFT, dir=path.parent)
    draft = Path(name)
    try:
        with os.fdopen(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if replace:
            draft.replace(path)
        else:
            _publish_new(draft, path)
    finally:
        draft.unlink(missing_ok=True)
    _sync_folder(path.parent)


def _publish_new(draft: Path, path: Path) -> None:
    try:
        path.hardlink_to(draft)
    except OSError:
        if path.exists():
            raise FileExistsError(path) from None
        # Some network drives have no links.
        draft.rename(path)


def _sync_folder(folder: Path) -> None:
    """Otherwise a power cut could bring back a file whose key has since been destroyed. Windows has no such call."""
    if os.name == "posix":
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
