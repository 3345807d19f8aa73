import random
import tracemalloc

import pytest
from django.core.files.base import ContentFile
from django.db import connection

from monitoring import storage
from monitoring.datasets import key_check, plan_actions
from monitoring.datasets.models import KeyCheck, PlanVersion
from monitoring.encryption import key_file
from monitoring.encryption.cipher import Key
from monitoring.encryption.errors import DamagedError, NoKeyError, WrongKeyError
from tests.monitoring import example


@pytest.mark.parametrize("size", [0, 1, 2**14, 2**20, 12 * 2**20 + 1])
def test_a_file_comes_back_whole_without_being_held_in_memory(size):
    content = random.Random(size).randbytes(size)
    file = ContentFile(content)
    tracemalloc.start()
    storage.write("a/0", file)
    with storage.as_folder({"x.csv": "a/0"}) as folder:
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert (folder / "x.csv").read_bytes() == content
    assert peak < 6 * 2**20
    assert not folder.exists()


def test_nothing_is_kept_in_clear(ran, files):
    ran()
    assert len(files()) >= 3
    assert not [path for path in files() if b"Zorbamab" in path.read_bytes() or b'"format"' in path.read_bytes()]


def test_a_file_is_never_replaced():
    storage.write("a/0", "first")
    with pytest.raises(FileExistsError):
        storage.write("a/0", "second")
    assert (storage.read("a/0"), storage.drafts()) == ("first", [])


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[:-1],
        lambda data: data[:19],
        lambda data: data[: 19 + 56 + 2**14 + 16],
        lambda data: data + b"x",
        lambda data: data[:500] + bytes([data[500] ^ 1]) + data[501:],
        lambda data: data[:10] + b"\x02" + data[11:],
        lambda data: b"plain text",
    ],
)
def test_damage_is_found(damage, files):
    storage.write("a/0", "x" * 50_000)
    [path] = files()
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(DamagedError, match="a/0"):
        storage.read("a/0")


def test_a_closed_file_cannot_be_passed_off_as_an_open_one(files):
    storage.write("a/closed", "by arm")
    files()[0].rename(files()[0].with_name("open"))
    with pytest.raises(DamagedError, match="moved"):
        storage.read("a/open")


def test_text_is_encrypted_in_the_database(cast, trial, plan):
    version = plan_actions.add_plan(cast.trial_statistician, trial, "p.yaml", example.AMENDED_PLAN.encode(), "Marker µ")
    with connection.cursor() as cursor:
        cursor.execute("SELECT reason FROM datasets_planversion ORDER BY number")
        [(empty,), (stored,)] = cursor.fetchall()
        assert (empty, "Marker" in stored) == ("", False)
        assert PlanVersion.objects.get(pk=version.pk).reason == "Marker µ"
        cursor.execute("UPDATE datasets_keycheck SET token = %s", [stored])
    with pytest.raises(DamagedError, match="moved"):
        KeyCheck.objects.get()


def test_a_server_does_not_start_with_the_wrong_key():
    key_file.replace([Key.drawn()])
    with pytest.raises(WrongKeyError, match="TRIALSTATS_KEY_FILE"):
        key_check.prepare()


@pytest.mark.parametrize("left", ["database", "files"])
def test_no_new_key_is_drawn_over_existing_data(left, own_key):
    if left == "files":
        storage.write("a/0", "kept")
        KeyCheck.objects.all().delete()
    own_key.unlink()
    with pytest.raises(NoKeyError, match="missing"):
        key_check.prepare()
    assert not own_key.exists()


def test_a_key_file_that_is_not_one_is_not_quoted(own_key):
    own_key.write_text("hunter2")
    with pytest.raises(NoKeyError, match="not a key file") as error:
        storage.write("a/0", "x")
    assert "hunter2" not in str(error.value)
