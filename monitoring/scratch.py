"""Private temporary folders for decrypted files, which do not outlast the process that made them."""

import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from analyses.extract.unpacking import unpacking_in
from monitoring.locks import LockedError, holding

PREFIX = "trialstats-decrypted-"
_LOCK = "lock"
_SECONDS_TO_LOCK = 60
_REMOVE_WHEN_INPUT_ENDS = "import shutil, sys; sys.stdin.read(); shutil.rmtree(sys.argv[1], ignore_errors=True)"


@contextmanager
def folder() -> Iterator[Path]:
    sweep()
    with tempfile.TemporaryDirectory(prefix=PREFIX) as name, _watched(name), holding(Path(name, _LOCK)):
        files = Path(name, "files")
        files.mkdir()
        with unpacking_in(Path(name)):
            yield files


def sweep() -> None:
    """Remove what was left when a process and its watcher ended together, as in a power cut."""
    for left in Path(tempfile.gettempdir()).glob(f"{PREFIX}*"):
        # Another user's folder cannot be opened, and is theirs to remove.
        with suppress(LockedError, OSError, sqlite3.Error):
            if not left.is_symlink() and time.time() - left.stat().st_mtime > _SECONDS_TO_LOCK:
                with holding(left / _LOCK):
                    shutil.rmtree(left / "files", ignore_errors=True)
                shutil.rmtree(left)


@contextmanager
def _watched(name: str) -> Iterator[None]:
    """A killed process cannot tidy up, but its pipes close, which another process can wait for."""
    command = [sys.executable, "-I", "-S", "-c", _REMOVE_WHEN_INPUT_ENDS, name]
    with subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True) as watcher:
        try:
            yield
        finally:
            watcher.kill()
