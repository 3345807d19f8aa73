import pytest
from django.db import connection
from django.urls import reverse

from monitoring.audit import triggers
from monitoring.audit.models import Entry
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.audit.verification import Link, read_noted, verify


@pytest.fixture
def entries():
    return [record(None, None, Topic.ACCOUNT, "Did something") for _ in range(4)]


def tamper(sql, *values):
    connection.check_constraints()
    triggers.remove(connection)
    with connection.cursor() as cursor:
        cursor.execute(sql, values)
    triggers.install(connection)


def breaks(noted=()):
    return [str(fault) for fault in verify(noted)[1]]


def test_a_sound_chain_gives_its_head(entries):
    assert verify() == ([Link("server", 4, entries[-1].digest)], [])


@pytest.mark.parametrize(
    "change",
    [
        *(f"{column} = 'x'" for column in ("actor_name", "actor_email", "topic", "sentence", "subject", "subject_id")),
        *("exposure = 'coded'", "closed = true", "at = '2020-01-01 00:00:00'", "previous = digest", "digest = ''"),
    ],
)
def test_the_first_changed_entry_is_named(entries, change):
    tamper(f"UPDATE audit_entry SET {change} WHERE number > 1")
    assert breaks() == ["Entry 2 of server has been changed."]


def test_a_removed_entry_is_named(entries):
    tamper("DELETE FROM audit_entry WHERE number = 1")
    assert breaks() == ["Entry 1 of server is missing."]


def test_an_entry_given_a_fresh_hash_breaks_the_next(entries):
    entries[1].sentence = "x"
    tamper("UPDATE audit_entry SET sentence = 'x', digest = %s WHERE number = 2", entries[1].computed_digest())
    assert breaks() == ["Entry 3 of server does not follow from the one before."]


@pytest.mark.parametrize("kept", [0, 3])
def test_truncation_and_rewriting_show_against_a_noted_head(entries, kept):
    noted = read_noted(f"{verify()[0][0]}\n")
    tamper("DELETE FROM audit_entry WHERE number > %s", kept)
    assert breaks() == []
    assert breaks(noted) == ["Entry 4 of server was noted, but is missing."]
    for _ in range(4):
        record(None, None, Topic.ACCOUNT, "Did something else")
    assert breaks(noted) == ["Entry 4 of server is not the one that was noted."]


def test_an_export_serves_as_a_note(cast, trial, client_of):
    last = record(cast.coordinator, trial, Topic.TRIAL, "Did something")
    noted = read_noted(client_of(cast.coordinator).get(reverse("audit-csv", args=[trial.pk])).text)
    assert len(noted) == Entry.objects.filter(trial=trial, closed=False).count()
    assert breaks(noted) == []
    tamper("DELETE FROM audit_entry WHERE id = %s", last.pk)
    assert breaks(noted) == [f"Entry {last.number} of {last.chain} was noted, but is missing."]
