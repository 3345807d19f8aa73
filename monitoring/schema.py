"""Where the database stands among the migrations of trialstats' own apps."""

from collections.abc import Iterable

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

Migration = tuple[str, str]
"""An app's label, and the migration's name."""

_LIBRARIES = {"auth", "axes", "contenttypes", "sessions"}
"""Their tables hold sessions and counts of failed sign-ins, and nothing of a trial."""


def applied() -> list[Migration]:
    return sorted(each for each in MigrationRecorder(connection).applied_migrations() if each[0] not in _LIBRARIES)


def unknown(migrations: Iterable[Migration]) -> list[str]:
    """Those that only a later release has."""
    known = MigrationLoader(None).disk_migrations
    return [".".join(each) for each in migrations if each not in known]


def is_current() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def models_at(migrations: list[Migration]) -> list[type[Model]]:
    """The models as they were once these had been applied."""
    state = MigrationLoader(None).project_state(migrations)
    return [each for each in state.apps.get_models(include_auto_created=True) if each._meta.app_label not in _LIBRARIES]
