"""Telling a full disk from other failures."""

import sqlite3

import psycopg
import pytest
from django.contrib.sessions.models import Session
from django.db import OperationalError
from django.urls import reverse

from monitoring import disk
from monitoring.accounts import middleware


def test_a_full_database_is_known_as_a_full_disk():
    database = sqlite3.connect(":memory:")
    database.execute("PRAGMA max_page_count=1")
    with pytest.raises(sqlite3.OperationalError) as full:
        database.execute("CREATE TABLE more (pages)")
    for cause, expected in [(full.value, True), (psycopg.errors.DiskFull(), True), (psycopg.errors.IoError(), False)]:
        (wrapped := OperationalError()).__cause__ = cause
        assert disk.is_full(wrapped) is expected


@pytest.mark.parametrize(("cause", "status"), [(psycopg.errors.DiskFull(), 507), (psycopg.errors.IoError(), 400)])
def test_a_session_that_finds_no_room_says_so(cause, status, cast, client_of, monkeypatch):
    def save(*_, **__):
        raise OperationalError from cause

    client = client_of(cast.trial_statistician)
    monkeypatch.setattr(middleware, "NOTE_ACTIVITY_SECONDS", -1)
    monkeypatch.setattr(Session, "save", save)
    answer = client.get(reverse("home"))
    assert (answer.status_code, "disk is full" in answer.text) == (status, status == 507)
