"""The private folder that holds uploaded files, the secret and, in embedded mode, the database."""

import os
import secrets
import tempfile
from pathlib import Path

from platformdirs import user_data_path

SECRET = "secret"
DATABASE = "trialstats.sqlite3"
DEMO_MARKER = "demo"
"""A file that only the folder of `trialstats demo` has."""


def default(name: str = "trialstats") -> Path:
    return user_data_path(name, appauthor=False)


def chosen() -> Path:
    return Path(os.environ.get("TRIALSTATS_DATA") or default()).expanduser().resolve()


def prepare(folder: Path) -> Path:
    """Make the folder if need be, and close it to the machine's other users."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if folder.stat().st_mode & 0o077:
        folder.chmod(0o700)
    return folder


def secret(folder: Path) -> str:
    """The secret that signs sessions and links, drawn on first use."""
    path = folder / SECRET
    if not path.exists():
        # Written aside and then moved, so that no process reads half a secret.
        handle, draft = tempfile.mkstemp(dir=folder)
        with os.fdopen(handle, "w", encoding="ascii") as file:
            file.write(secrets.token_urlsafe(50))
        Path(draft).replace(path)
    return path.read_text(encoding="ascii").strip()
