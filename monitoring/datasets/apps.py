from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.models.signals import post_migrate

from monitoring import scratch
from monitoring.encryption import EncryptionError


class DatasetsConfig(AppConfig):
    name = "monitoring.datasets"

    def ready(self) -> None:
        post_migrate.connect(_open_the_store, sender=self)


def _open_the_store(**_: Any) -> None:
    """Every server migrates as it starts, so one with the wrong key stops here, before it can store anything."""
    from monitoring.datasets import arrival, key_check
    from monitoring.datasets.models import KeyCheck

    scratch.sweep()
    if KeyCheck._meta.db_table in connection.introspection.table_names():
        try:
            key_check.prepare()
        except EncryptionError as error:
            raise SystemExit(str(error)) from None
        arrival.sweep()
