"""What every action owes: the trial's lock before any change, and an audit entry."""

import re
from contextlib import contextmanager
from unittest.mock import patch

from django.db import connection
from django.db.models import QuerySet

from monitoring.access.models import Trial

WRITE = re.compile(r'(?:INSERT INTO|UPDATE|DELETE FROM) "((?:access|audit|blind|datasets|meetings|reports)_\w+)"')


@contextmanager
def locked_first_and_audited(route):
    """SQLite's statements do not show a row lock, so it is noted where it is asked for."""
    steps, select_for_update = [], QuerySet.select_for_update

    def locking(rows, *arguments, **options):
        steps.append("lock" if rows.model is Trial else "another lock")
        return select_for_update(rows, *arguments, **options)

    def writing(execute, sql, *rest):
        if written := WRITE.match(sql):
            steps.append(written[1])
        return execute(sql, *rest)

    with patch.object(QuerySet, "select_for_update", locking), connection.execute_wrapper(writing):
        yield
    if set(steps) - {"lock"}:
        assert steps[0] == "lock", f"{route} did not lock the trial first: {steps}"
        assert "audit_entry" in steps, f"{route} is not audited: {steps}"
