"""`trialstats backup`: safe while the server and its workers run."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from django.conf import settings
from django.db import OperationalError

from monitoring import schema
from trialstats import data_folder, startup
from trialstats.commands import CommandError
from trialstats.commands.progress import Progress


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the zip to write, which must not exist yet")
    startup.add_data_argument(parser, data_folder.chosen())


def main(options: Namespace) -> None:
    startup.start_django(options.data)
    from monitoring.backup import BackupError
    from monitoring.backup.taking import take
    from monitoring.encryption import EncryptionError, key_file

    path = options.file.expanduser()
    _check_destination(path)
    startup.refuse_later_database()
    if not schema.applied():
        raise CommandError(
            "No server has used this database, so there is nothing to back up. Check --data and DATABASE_URL."
        )
    try:
        with Progress("Writing the backup"):
            label = take(path)
    except (BackupError, EncryptionError, OperationalError) as error:
        raise CommandError(str(error)) from None
    except OSError as error:
        raise CommandError(f"{path}: The backup could not be written. {error}") from None
    print(
        f"The backup is in {path} ({path.stat().st_size / 1e6:,.1f} MB).\n"
        f"It does not hold the key, and opens only with the one now in {key_file.path()}, "
        f"whose fingerprint is {label.key}. Keep a copy of that apart from the backup."
    )


def _check_destination(path: Path) -> None:
    if path.exists():
        raise CommandError(f"{path}: This exists already, and a backup replaces nothing. Choose another name.")
    if not path.parent.is_dir():
        raise CommandError(f"{path.parent}: There is no such folder.")
    if path.resolve().is_relative_to(settings.DATA_FOLDER):
        raise CommandError(
            f"{path}: This is inside the data folder, with which it would be lost. Choose another place."
        )
