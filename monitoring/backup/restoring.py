"""Filling an empty server from a backup, wholly or not at all."""

import shutil
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from analyses.display.dates import long_date
from monitoring import schema, storage
from monitoring.access.models import Trial
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.backup import BackupError, container, tables
from monitoring.backup.container import Label, Reader
from monitoring.encryption import durable


def restore(path: Path) -> Label:
    """Leaves the database at the migrations that the backup has, from which it is upgraded like any other."""
    _require_empty()
    with path.open("rb") as file:
        backup = Reader(path, file)
        if unknown := schema.unknown(backup.migrations):
            raise BackupError(
                f"{path}: A later release of trialstats ({backup.label.release}, with {unknown[0]}) made this backup. "
                "Upgrade trialstats."
            )
        # SQLite makes tables inside a transaction only if its checks were turned off before that began.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _fill_tables(backup)
            _fill_files(backup)
    return backup.label


def record_restoring(label: Label) -> None:
    """Each trial is told, because whatever happened in it after the backup is gone from its trail."""
    sentence = f"Restored the server from a backup of {long_date(label.taken_at.date())}, {label.taken_at:%H:%M} UTC"
    for trial in [None, *Trial.objects.all()]:
        record(None, trial, Topic.TRIAL, sentence)


def _require_empty() -> None:
    if connection.introspection.table_names():
        raise BackupError(
            "The database is not empty. Restore into a new one, which no server has yet started on. "
            "Check --data and DATABASE_URL."
        )
    if storage.stored():
        raise BackupError(
            f"{settings.MEDIA_ROOT}: This folder is not empty. Choose another with --data, "
            "or delete it if an interrupted restore left it."
        )


def _fill_tables(backup: Reader) -> None:
    MigrationExecutor(connection).migrate(backup.migrations)
    models = {model._meta.db_table: model for model in schema.models_at(backup.migrations)}
    if set(models) != set(backup.names(container.TABLES)):
        raise BackupError("The backup has other tables than this release's migrations give it.")
    for table, model in models.items():
        tables.load(model, backup.decrypted(container.TABLES + table))
    connection.check_constraints()


def _fill_files(backup: Reader) -> None:
    root: Path = settings.MEDIA_ROOT
    try:
        for key in backup.names(container.FILES):
            (root / key).parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            durable.write(root / key, backup.encrypted(container.FILES + key), replace=False)
    except BaseException:
        shutil.rmtree(root, ignore_errors=True)
        raise
