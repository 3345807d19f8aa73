"""Starting Django for a command, with a plain message for whatever the machine or its settings lack."""

import os
import time
from argparse import ArgumentParser
from pathlib import Path
from urllib.parse import urlsplit

import dj_database_url
import django
from django.core.management import call_command
from django.db import OperationalError, connection

from monitoring import schema
from trialstats import data_folder, safety
from trialstats.commands import CommandError

_SCHEMES = {
    "DATABASE_URL": ("postgresql", "postgres"),
    "REDIS_URL": ("redis", "rediss"),
    "TRIALSTATS_URL": ("https", "http"),
}
_KEY_CHECK_TRIES = 5


def add_data_argument(parser: ArgumentParser, default: Path) -> None:
    parser.add_argument(
        "--data", type=Path, default=default, metavar="FOLDER", help="the private data folder (default: %(default)s)"
    )


def start_django(folder: Path, *, in_service: bool = False) -> None:
    """Models can be imported only after this. Child processes inherit the choice of folder.

    A server or a worker is `in_service`, and must have safe settings. A command that mends a server need not.
    """
    os.environ["TRIALSTATS_DATA"] = str(folder)
    os.environ["DJANGO_SETTINGS_MODULE"] = "trialstats.settings"
    _check_urls()
    try:
        data_folder.secret(data_folder.prepare(data_folder.chosen()))
    except OSError as error:
        raise unusable_folder(folder, error) from None
    if in_service:
        safety.require_safe_settings(data_folder.chosen())
    try:
        django.setup()
        connection.ensure_connection()
    except dj_database_url.ParseError:
        raise CommandError("DATABASE_URL cannot be read. Percent-encode any punctuation in its password.") from None
    except OperationalError as error:
        raise CommandError(f"The database does not answer: {error}") from None


def unusable_folder(folder: Path, error: OSError) -> CommandError:
    return CommandError(f"{folder}: This cannot be used as the data folder. {error.strerror}.")


def migrate() -> None:
    refuse_later_database()
    call_command("migrate", interactive=False, verbosity=0)


def refuse_later_database() -> None:
    if unknown := schema.unknown(schema.applied()):
        raise CommandError(
            f"A later release of trialstats has changed this database ({unknown[0]}). "
            "Upgrade trialstats, or restore a backup from before that release."
        )


def join_server() -> None:
    """For a worker: wait until a server of this release has started, and make sure of having its files and its key."""
    from monitoring.datasets import key_check
    from monitoring.encryption import EncryptionError

    refuse_later_database()
    if not schema.is_current():
        print("Waiting for `trialstats serve` to bring the database up to date.", flush=True)
        while not schema.is_current():
            time.sleep(1)
    # A new server stores its key check just after its last migration.
    for tries_left in reversed(range(_KEY_CHECK_TRIES)):
        try:
            return key_check.confirm()
        except EncryptionError as error:
            if not tries_left:
                raise CommandError(str(error)) from None
            time.sleep(1)


def _check_urls() -> None:
    """The messages never quote a value, which may hold a password."""
    for name, schemes in _SCHEMES.items():
        value = os.environ.get(name)
        if value and value.partition("://")[0] not in schemes:
            raise CommandError(f"{name} must start with {schemes[0]}:// or {schemes[1]}://.")
        try:
            urlsplit(value or "")
        except ValueError:
            raise CommandError(f"{name} cannot be read. Percent-encode any punctuation in its password.") from None
    if urlsplit(os.environ.get("TRIALSTATS_URL", "")).path.strip("/"):
        raise CommandError("TRIALSTATS_URL must have no path: trialstats needs a host name of its own.")
