"""`trialstats rotate-key`: safe while the server and its workers run, and safe to interrupt."""

from argparse import ArgumentParser, Namespace

from monitoring import schema
from trialstats import data_folder, startup
from trialstats.commands import CommandError


def add_arguments(parser: ArgumentParser) -> None:
    startup.add_data_argument(parser, data_folder.chosen())


def main(options: Namespace) -> None:
    startup.start_django(options.data)
    from monitoring.datasets import key_check
    from monitoring.encryption import EncryptionError, key_file, rotation

    startup.refuse_later_database()
    if not schema.is_current():
        raise CommandError(
            "This version of trialstats has not yet served this database. "
            "Check --data and DATABASE_URL, or start the server once."
        )
    try:
        key_check.confirm()
        rotated = rotation.rotate()
    except (EncryptionError, OSError) as error:
        raise CommandError(f"{error}\nNo key has been destroyed. Put this right, and run the command again.") from None
    print(
        f"{'An interrupted rotation is now complete' if rotated.resumed else 'The key is changed'}. "
        f"Files encrypted again: {rotated.files}. Texts in the database: {rotated.texts}.\n"
        f"Back up {key_file.path()}, which now holds the key {rotated.key.fingerprint.hex()}. "
        "Earlier backups of the data still need the earlier key."
    )
