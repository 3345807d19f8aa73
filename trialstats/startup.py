"""Starting Django for a command, with a plain message for whatever the machine or its settings lack."""

import os
from argparse import ArgumentParser
from pathlib import Path
from urllib.parse import urlsplit

import dj_database_url
import django
from django.core.management import call_command
from django.db import OperationalError, connection

from trialstats import data_folder
from trialstats.commands import CommandError

_SCHEMES = {
    "DATABASE_URL": ("postgresql", "postgres"),
    "REDIS_URL": ("redis", "rediss"),
    "TRIALSTATS_URL": ("https", "http"),
}


def add_data_argument(parser: ArgumentParser, default: Path) -> None:
    parser.add_argument(
        "--data", type=Path, default=default, metavar="FOLDER", help="the private data folder (default: %(default)s)"
    )


def start_django(folder: Path) -> None:
    """Models can be imported only after this. Child processes inherit the choice of folder."""
    os.environ["TRIALSTATS_DATA"] = str(folder)
    os.environ["DJANGO_SETTINGS_MODULE"] = "trialstats.settings"
    _check_urls()
    try:
        data_folder.secret(data_folder.prepare(data_folder.chosen()))
    except OSError as error:
        raise unusable_folder(folder, error) from None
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
    call_command("migrate", interactive=False, verbosity=0)


def _check_urls() -> None:
    """The messages never quote a value, which may hold a password."""
    for name, schemes in _SCHEMES.items():
        value = os.environ.get(name)
        if value and value.partition("://")[0] not in schemes:
            raise CommandError(f"{name} must start with {schemes[0]}:// or {schemes[1]}://.")
    if urlsplit(os.environ.get("TRIALSTATS_URL", "")).path.strip("/"):
        raise CommandError("TRIALSTATS_URL must have no path: trialstats needs a host name of its own.")
