"""Settings with which a server or a worker must not start. No message quotes a value, which may hold a password."""

import os
from collections.abc import Iterator
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import unquote, urlsplit

from trialstats import data_folder
from trialstats.commands import CommandError

SHORTEST_PASSWORD = 12
SHORTEST_SECRET = 50


def require_safe_settings(folder: Path) -> None:
    """Asked before anything is connected to."""
    if faults := [*_in_addresses(), *_in_files(folder)]:
        raise CommandError("\n".join(["trialstats will not start with these settings.", *faults]))


def _in_addresses() -> Iterator[str]:
    if os.environ.get("TRIALSTATS_DEMO") == "1":
        yield "TRIALSTATS_DEMO waives the second factor, and is for `trialstats demo` alone. Unset it."
    public = urlsplit(os.environ.get("TRIALSTATS_URL", ""))
    if public.scheme == "http" and _is_elsewhere(public.hostname):
        yield "TRIALSTATS_URL must start with https://, or passwords and closed reports would travel in clear."
    # PostgreSQL has other ways to know a client, such as a certificate or a password file.
    for name, needs_one in (("DATABASE_URL", False), ("REDIS_URL", True)):
        address = urlsplit(os.environ.get(name, ""))
        password = unquote(address.password or "")
        if _is_elsewhere(address.hostname) and (password or needs_one) and len(password) < SHORTEST_PASSWORD:
            yield f"{name} names another machine, so it needs a password of {SHORTEST_PASSWORD} characters or more."


def _in_files(folder: Path) -> Iterator[str]:
    if len(data_folder.secret(folder)) < SHORTEST_SECRET:
        yield f"{folder / data_folder.SECRET} is too short to sign sessions. Delete it, and a new one is drawn."
    if (folder / data_folder.DEMO_MARKER).exists() and os.environ.get("TRIALSTATS_URL"):
        yield "TRIALSTATS_DATA or --data names the demo's folder, whose accounts are not real. Choose an empty one."
    if (name := os.environ.get("TRIALSTATS_KEY_FILE")) and os.name == "posix":
        with suppress(OSError):
            if Path(name).expanduser().stat().st_mode & 0o007:
                yield "TRIALSTATS_KEY_FILE names a file that is open to every user of this machine. Give it mode 600."


def _is_elsewhere(host: str | None) -> bool:
    """A host that starts with an encoded slash is the folder of a local socket."""
    if not host or host == "localhost" or unquote(host).startswith("/"):
        return False
    try:
        return not ip_address(host).is_loopback
    except ValueError:
        return True
