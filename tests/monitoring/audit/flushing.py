"""A test that commits is followed by emptying every table, which the audit trail's triggers rightly refuse."""

import pytest
from django.db.backends.base.operations import BaseDatabaseOperations

from monitoring.audit import triggers


@pytest.fixture(scope="session", autouse=True)
def flush_past_the_triggers():
    flush = BaseDatabaseOperations.execute_sql_flush

    def without_triggers(operations, statements):
        triggers.remove(operations.connection)
        flush(operations, statements)
        triggers.install(operations.connection)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BaseDatabaseOperations, "execute_sql_flush", without_triggers)
        yield
