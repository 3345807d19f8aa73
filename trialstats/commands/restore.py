"""`trialstats restore`: into an empty data folder and database, before a server has started on them."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from django.conf import settings
from django.db import OperationalError, connection

from trialstats import data_folder, startup
from trialstats.commands import CommandError
from trialstats.commands.progress import Progress

if TYPE_CHECKING:
    from monitoring.backup.container import Label


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="what `trialstats backup` wrote")
    startup.add_data_argument(parser, data_folder.chosen())


def main(options: Namespace) -> None:
    path = options.file.expanduser()
    if not path.is_file():
        raise CommandError(f"{path}: There is no such file.")
    with _tidied_on_refusal(options.data.expanduser()):
        startup.start_django(options.data)
        label = _restore(path)
    from monitoring.backup.restoring import record_restoring

    startup.migrate()
    record_restoring(label)
    print(
        f"The backup of {label.taken_at:%Y-%m-%d %H:%M} UTC is restored, to {settings.DATA_FOLDER} and "
        f"{connection.display_name}.\n"
        "Roles, tokens and accounts are as they were then: end again any that have ended since."
    )


def _restore(path: Path) -> "Label":
    from monitoring.backup import BackupError
    from monitoring.backup.restoring import restore
    from monitoring.encryption import EncryptionError

    try:
        with Progress("Checking and restoring the backup"):
            return restore(path)
    except (BackupError, EncryptionError, OperationalError, OSError) as error:
        connection.close()
        raise CommandError(f"{error}\nNothing has been changed.") from None


@contextmanager
def _tidied_on_refusal(folder: Path) -> Iterator[None]:
    """Merely starting makes the folder, its secret and an empty database."""
    made = [path for path in (folder / data_folder.DATABASE, folder / data_folder.SECRET, folder) if not path.exists()]
    try:
        yield
    except CommandError:
        for path in made:
            with suppress(OSError):
                path.rmdir() if path == folder else path.unlink()
        raise
