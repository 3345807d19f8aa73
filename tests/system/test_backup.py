"""`trialstats backup` and `trialstats restore`, as processes, on the kept trial."""

import json
from base64 import b64encode
from zipfile import ZipFile

import psycopg
import pytest

from monitoring.encryption.cipher import Key
from tests.stored_trial.build import RELEASES
from tests.stored_trial.server import Server, texts_in
from tests.system.processes import ADDRESS, fetch

KEPT = min(RELEASES.glob("[0-9]*"))
BACKUP, KEY = KEPT / "backup.zip", KEPT / "test-key"

EVERY_ROW = """
import django, json
django.setup()
from monitoring import schema
models = schema.models_at(schema.applied())
rows = {model._meta.db_table: list(model._base_manager.order_by("pk").values()) for model in models}
print(json.dumps(rows, default=str))
"""
BACK_UP_WHILE_OTHERS_WRITE = """
import django, pathlib, sys, threading
django.setup()
from django.core.files.base import ContentFile
from django.db import connection
from monitoring import storage
from monitoring.access import actions
from monitoring.access.models import User
from monitoring.backup import tables, taking

def write(number):
    actions.create_trial(User.objects.first(), f"Meanwhile {number}")
    connection.close()

def dump(model, dump=tables.dump, numbers=iter(range(999))):
    writer = threading.Thread(target=write, args=[next(numbers)])
    writer.start()
    writer.join()
    return dump(model)

tables.dump = dump
taking.take(pathlib.Path(sys.argv[1]))
"""


def restored(folder, backup=BACKUP, **settings):
    server = Server(folder, settings).with_key(KEY)
    server.trialstats("restore", backup)
    return server


def rows(server):
    return json.loads(server.python("-c", EVERY_ROW).stdout)


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_a_running_server_goes_to_postgresql_and_back_and_shows_the_same(postgres_url, start, tmp_path):
    first = restored(tmp_path / "first")
    first.trialstats("backup", tmp_path / "from-sqlite.zip")
    second = restored(tmp_path / "data", tmp_path / "from-sqlite.zip", DATABASE_URL=postgres_url)
    address = start("serve", "--port", "0", DATABASE_URL=postgres_url).wait_for(ADDRESS)[0]
    assert second.shown(tmp_path / "second-shown") == texts_in(KEPT / "shown")
    (heads := tmp_path / "heads.txt").write_text(second.trialstats("verify-audit").stdout)
    printed = second.trialstats("backup", tmp_path / "from-postgresql.zip").stdout
    assert fetch(f"{address}health/") == "ok\n"
    with psycopg.connect(postgres_url) as database, pytest.raises(psycopg.IntegrityError, match="append-only"):
        database.execute("DELETE FROM audit_entry")

    third = restored(tmp_path / "third", tmp_path / "from-postgresql.zip")
    before, after = rows(second), rows(third)
    *kept, took = before.pop("audit_entry")
    added = [entry["sentence"][:19] for entry in after.pop("audit_entry") if entry not in kept]
    assert (took["sentence"], added) == ("Took a backup from the command line", ["Restored the server"] * 2)
    assert after == before
    assert third.shown(tmp_path / "third-shown") == texts_in(KEPT / "shown")
    assert "intact" in third.trialstats("verify-audit", "--against", heads).stderr

    key, written = Key(bytes.fromhex(KEY.read_text())), (tmp_path / "from-postgresql.zip").read_bytes()
    secrets = [key.secret, key.secret.hex().encode(), b64encode(key.secret), (second.folder / "secret").read_bytes()]
    assert not [each for each in [*secrets, b"example.org", b"Negative pressure", b"Released"] if each in written]
    assert key.fingerprint.hex() in printed
    assert (tmp_path / "from-postgresql.zip").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_a_backup_is_of_one_moment_and_holds_up_no_writer(database, request, tmp_path):
    settings = {"DATABASE_URL": request.getfixturevalue("postgres_url")} if database == "postgresql" else {}
    server = restored(tmp_path / "data", **settings)
    server.python("-c", BACK_UP_WHILE_OTHERS_WRITE, tmp_path / "backup.zip")
    assert len(rows(server)["access_trial"]) > 10
    copy = rows(restored(tmp_path / "copy", tmp_path / "backup.zip"))
    [trial] = copy["access_trial"]
    assert {row["trial_id"] for row in copy["audit_entry"] + copy["access_membership"]} == {None, trial["id"]}


HALF_A_RUN = """
import django
django.setup()
from analyses.blinding import View
from monitoring.reports import actions, runner, worker
from monitoring.reports.models import Run
final = Run.objects.get(is_final=True)
run = actions.start_run(final.started_by, final.plan_version, final.extract, View.OPEN)
worker.Worker(runner.Runner()).take_next(), worker.Worker(runner.Runner()).take_next()
run.refresh_from_db()
print(run.status, run.outputs_done, run.pk)
"""


def test_a_run_that_was_under_way_carries_on_and_gives_the_same_numbers(tmp_path):
    server = restored(tmp_path / "data")
    *state, run = server.python("-c", HALF_A_RUN).stdout.split()
    assert state == ["running", "1"]
    server.trialstats("backup", tmp_path / "backup.zip")
    copy = restored(tmp_path / "copy", tmp_path / "backup.zip")
    copy.python("manage.py", "shell", "-c", "from monitoring.reports import worker; worker.work_once()")
    assert "Every number is the same" in copy.trialstats("rerun", run).stdout


def test_a_server_in_use_is_not_restored_over_nor_a_backup_written_over(tmp_path):
    server = restored(tmp_path / "data")
    before = contents(tmp_path)
    assert "The database is not empty" in server.trialstats("restore", BACKUP, status=2).stderr
    assert "exists already" in server.trialstats("backup", server.folder / "key", status=2).stderr
    assert "inside the data folder" in server.trialstats("backup", server.folder / "new.zip", status=2).stderr
    assert contents(tmp_path) == before

    (server.folder / "trialstats.sqlite3").unlink()
    before = contents(tmp_path)
    assert "This folder is not empty" in server.trialstats("restore", BACKUP, status=2).stderr
    assert contents(tmp_path) == before
    assert "nothing to back up" in server.trialstats("backup", tmp_path / "new.zip", status=2).stderr


def no_key(backup, key):
    key.unlink()


def wrong_key(backup, key):
    key.write_text(Key.drawn().secret.hex())


def one_wrong_bit(backup, key):
    content = bytearray(backup.read_bytes())
    content[len(content) // 2] ^= 1
    backup.write_bytes(content)


def later_format(backup, key):
    with ZipFile(backup, "w") as zipped:
        zipped.writestr("backup.json", '{"format": 2}')


@pytest.mark.parametrize(
    ("mishap", "message"),
    [
        (no_key, "Put that key file at"),
        (wrong_key, "Use the key that the server had"),
        (one_wrong_bit, "damaged or cut short"),
        (later_format, "Upgrade trialstats"),
    ],
)
def test_a_refusal_says_why_and_changes_nothing(mishap, message, tmp_path):
    backup, key = tmp_path / "backup.zip", tmp_path / "key"
    backup.write_bytes(BACKUP.read_bytes()), key.write_bytes(KEY.read_bytes())
    mishap(backup, key)
    before = contents(tmp_path)
    said = Server(tmp_path / "data", {"TRIALSTATS_KEY_FILE": key}).trialstats("restore", backup, status=2).stderr
    assert message in said
    assert "Traceback" not in said
    assert contents(tmp_path) == before


FILL_THE_DISK_WHILE_RESTORING = """
import errno, sys
from monitoring.encryption import durable
from trialstats import cli

def write(path, pieces, write=durable.write, room=[3], **options):
    room[0] -= 1
    if not room[0]:
        raise OSError(errno.ENOSPC, "No space left on device")
    write(path, pieces, **options)

durable.write = write
sys.exit(cli.main(["restore", sys.argv[1]]))
"""


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_a_restore_that_fails_part_way_is_undone_and_can_be_repeated(database, request, tmp_path):
    settings = {"DATABASE_URL": request.getfixturevalue("postgres_url")} if database == "postgresql" else {}
    server = Server(tmp_path / "data", settings).with_key(KEY)
    assert "No space left" in server.python("-c", FILL_THE_DISK_WHILE_RESTORING, BACKUP, status=2).stderr
    assert [path.name for path in server.folder.iterdir()] == ["key"]
    assert "is restored" in server.trialstats("restore", BACKUP).stdout


def test_a_database_or_a_backup_of_a_later_release_is_refused(tmp_path):
    server = restored(tmp_path / "data")
    later = """
import django, pathlib, sys
django.setup()
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from monitoring import schema
from monitoring.backup import taking
MigrationRecorder(connection).record_applied("reports", "9999_later")
schema.models_at = lambda _: []
taking.take(pathlib.Path(sys.argv[1]))
"""
    server.python("-c", later, tmp_path / "later.zip")
    for command in (["serve", "--port", "0"], ["worker"]):
        assert "A later release of trialstats has changed" in server.trialstats(*command, status=2).stderr
    said = Server(tmp_path / "new").with_key(KEY).trialstats("restore", tmp_path / "later.zip", status=2).stderr
    assert "reports.9999_later) made this backup. Upgrade trialstats." in said
