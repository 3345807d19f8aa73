import os
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from django.db import connection

from tests.monitoring.audit.writers import ROUNDS, WRITERS


@pytest.fixture
def python(tmp_path):
    """Runs a module against an empty database of the kind under test."""
    settings = os.environ | {"TRIALSTATS_DATA": str(tmp_path / "data"), "DJANGO_SETTINGS_MODULE": "trialstats.settings"}

    def run(*arguments):
        return subprocess.run([sys.executable, "-m", *arguments], env=settings, capture_output=True, text=True)

    if connection.vendor == "sqlite":
        yield run
        return
    name = f"{connection.settings_dict['NAME']}_writers"
    settings["DATABASE_URL"] = urlsplit(settings["DATABASE_URL"])._replace(path=f"/{name}").geturl()
    with connection._nodb_cursor() as cursor:
        cursor.execute(f'CREATE DATABASE "{name}"')
        yield run
        cursor.execute(f'DROP DATABASE "{name}"')


def test_concurrent_writers_leave_chains_that_verify(python, tmp_path):
    assert "has no audit trail" in python("trialstats", "verify-audit").stderr
    writers = python("tests.monitoring.audit.writers")
    assert writers.returncode == 0, writers.stderr
    sound = python("trialstats", "verify-audit")
    assert sound.returncode == 0
    assert [line.split()[1] for line in sound.stdout.splitlines()] == [str(WRITERS * ROUNDS)] * 2

    noted = tmp_path / "heads.txt"
    noted.write_text(f"{sound.stdout}server 999 {'a' * 64}\n")
    truncated = python("trialstats", "verify-audit", "--against", noted)
    assert truncated.returncode == 1
    assert "Entry 999 of server was noted, but is missing." in truncated.stderr

    noted.write_text(f"{sound.stdout}server\n")
    unreadable = python("trialstats", "verify-audit", "--against", noted)
    assert unreadable.returncode == 2
    assert f"{noted}: Line 3 does not give" in unreadable.stderr
