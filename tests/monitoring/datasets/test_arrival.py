"""Uploads that meet a full disk, or lose the database, on their way in."""

import errno
import os
import tempfile
from contextlib import contextmanager
from datetime import timedelta
from itertools import count
from pathlib import Path

import psycopg
import pytest
from django.db import OperationalError, transaction
from django.urls import reverse

from monitoring import disk, uploads
from monitoring.datasets import allocating, arrival, extract_actions
from monitoring.datasets.models import Allocation, Extract
from tests.monitoring import example
from tests.monitoring.api.scripts import Script

ALLOCATION = "id,arm\n" + "".join(",".join(row.split(",")[:2]) + "\n" for row in example.DATA.splitlines()[1:])


class Disk:
    """Has room for so many steps that take space: making a folder, making a file, or flushing one."""

    def __init__(self, monkeypatch):
        self.steps_left, self.refused = None, None
        self._watch(monkeypatch, os, "mkdir")
        self._watch(monkeypatch, os, "fsync")
        self._watch(monkeypatch, os, "open", lambda path, flags, *_, **__: flags & os.O_CREAT)
        self._watch(monkeypatch, Path, "open", lambda path, mode="r", *_, **__: "r" not in mode)
        self._watch(monkeypatch, uploads, "TemporaryFile")

    def _watch(self, monkeypatch, owner, name, takes_space=lambda *_, **__: True):
        real = getattr(owner, name)

        def step(*arguments, **options):
            if self.steps_left is not None and takes_space(*arguments, **options):
                if not self.steps_left:
                    self.refused = self.refused or f"{owner.__name__}.{name}"
                    raise OSError(errno.ENOSPC, "No space left on device")
                self.steps_left -= 1
            return real(*arguments, **options)

        monkeypatch.setattr(owner, name, step)

    @contextmanager
    def with_room_for(self, steps):
        self.steps_left, self.refused = steps, None
        yield
        self.steps_left = None


@pytest.fixture
def room(monkeypatch, settings, tmp_path):
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 0
    return Disk(monkeypatch)


@pytest.mark.parametrize("way", ["page", "api", "allocation"])
def test_a_disk_that_fills_at_any_step_keeps_all_or_nothing(way, cast, trial, extract, client_of, room, files, caplog):
    user = cast.independent_statistician
    client, script, refusals = client_of(user), Script(user, trial), set()
    send = {
        "page": lambda: client.post(
            reverse("upload-extract", args=[trial.pk]), {"data_files": [example.file()], "cutoff": example.CUTOFF}
        ),
        "api": script.upload,
        "allocation": lambda: client.post(
            reverse("allocations", args=[trial.pk]), {"allocation": example.file(ALLOCATION, "allocation.csv")}
        ),
    }[way]
    before = files()
    for steps in count():
        with room.with_room_for(steps):
            answer = send()
        assert list(Path(tempfile.gettempdir()).iterdir()) == []
        if answer.status_code != 507:
            break
        refusals.add(room.refused)
        assert "disk is full" in answer.text
        assert (files(), Extract.objects.count(), Allocation.objects.count()) == (before, 1, 0)
    assert answer.status_code == (201 if way == "api" else 302)
    assert len(refusals) == 5, "each kind of step must have been the first to fail"
    assert Extract.objects.count() + Allocation.objects.count() == 2
    assert not any(secret in caplog.text for secret in example.SECRETS)
    if way == "api":
        assert [change["message"] for change in answer.json()["changes"]] == [disk.FULL]
        assert script.get(f"extracts/{answer.json()['id']}").json()["changes"] == []


def fail_commits(monkeypatch, committed, cause=None):
    @contextmanager
    def failing():
        with transaction.atomic():
            yield
            transaction.set_rollback(not committed)
        raise OperationalError from cause

    for module in (extract_actions, allocating):
        monkeypatch.setattr(module, "transaction", type("Transaction", (), {"atomic": failing}))


@pytest.mark.parametrize("committed", [True, False])
def test_a_commit_that_fills_the_disk_keeps_the_files_only_with_the_row(committed, cast, plan, files, monkeypatch):
    before = files()
    fail_commits(monkeypatch, committed, psycopg.errors.DiskFull())
    with pytest.raises(OperationalError):
        extract_actions.upload_extract(cast.independent_statistician, plan, [example.file()], example.CUTOFF)
    assert (files() != before, Extract.objects.exists()) == (committed, committed)


@pytest.mark.parametrize("committed", [True, False])
@pytest.mark.parametrize("kind", [Extract, Allocation])
def test_a_commit_with_no_answer_is_settled_later(kind, committed, cast, plan, extract, files, monkeypatch):
    before, user = files(), cast.independent_statistician
    fail_commits(monkeypatch, committed)
    with pytest.raises(OperationalError):
        if kind is Extract:
            extract_actions.upload_extract(user, plan, [example.file()], example.CUTOFF)
        else:
            allocating.upload_allocation(user, plan, example.file(ALLOCATION, "allocation.csv"))
    in_doubt = files()
    arrival.sweep()
    assert files() == in_doubt != before, "it could still be on its way"

    monkeypatch.setattr(arrival, "ABANDONED_AFTER", timedelta(seconds=-1))
    arrival.sweep()
    assert kind.objects.filter(number=None).count() == committed
    assert files() == ([path for path in in_doubt if path.name != ".unfinished"] if committed else before)


def test_the_files_of_a_finished_upload_outlast_a_database_that_has_forgotten_it(cast, plan, files, monkeypatch):
    extract_actions.upload_extract(cast.trial_statistician, plan, [example.file()], example.CUTOFF).delete()
    before = files()
    monkeypatch.setattr(arrival, "ABANDONED_AFTER", timedelta(seconds=-1))
    arrival.sweep()
    assert files() == before != []
