import pytest
from django.db import IntegrityError, connection, transaction

from monitoring.audit.models import AppendOnly, Entry
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import has_seen_unblinded, record


def test_an_entry_is_undone_with_its_action(cast, trial):
    before = Entry.objects.count()
    with transaction.atomic():
        record(cast.coordinator, trial, Topic.TRIAL, "Did something")
        transaction.set_rollback(True)
    assert Entry.objects.count() == before


def test_closed_entries_leave_no_gap_in_the_open_chain(cast, trial):
    first = record(cast.coordinator, trial, Topic.TRIAL, "Did something")
    closed = record(cast.dmc_chair, trial, Topic.VIEW, "Viewed a report", exposure=Exposure.CODED)
    second = record(cast.coordinator, trial, Topic.TRIAL, "Did something")
    assert closed.closed
    assert (second.number, second.previous) == (first.number + 1, first.digest)


def test_only_unblinded_exposure_in_this_trial_counts(cast, trial):
    record(cast.dmc_member, trial, Topic.VIEW, "Viewed a report", exposure=Exposure.CODED)
    record(cast.dmc_member, None, Topic.VIEW, "Viewed a report", exposure=Exposure.UNBLINDED)
    record(cast.dmc_chair, trial, Topic.VIEW, "Viewed a report", exposure=Exposure.UNBLINDED)
    assert has_seen_unblinded(cast.dmc_chair, trial)
    assert not has_seen_unblinded(cast.dmc_member, trial)


def test_a_subject_is_named_only_if_it_is_a_person_and_never_by_serial_number(cast, trial):
    about_trial = record(None, trial, Topic.TRIAL, "Did something", trial)
    about_person = record(None, trial, Topic.ROLE, "Did something", cast.tmg_member)
    assert (about_trial.subject, about_trial.subject_id) == ("Trial", str(trial.pk))
    assert (about_person.subject, about_person.subject_id) == ("tmg_member", "")


def test_the_orm_neither_changes_nor_removes_an_entry():
    entry = record(None, None, Topic.ACCOUNT, "Did something")
    for change in (entry.save, entry.delete, Entry.objects.all().delete, lambda: Entry.objects.update(sentence="")):
        with pytest.raises(AppendOnly):
            change()


def test_the_database_neither_changes_nor_removes_an_entry():
    record(None, None, Topic.ACCOUNT, "Did something")
    if connection.vendor == "postgresql":
        connection.check_constraints()
    own = {"sqlite": "REPLACE INTO audit_entry SELECT * FROM audit_entry", "postgresql": "TRUNCATE audit_entry"}
    for sql in ("UPDATE audit_entry SET sentence = ''", "DELETE FROM audit_entry", own[connection.vendor]):
        with pytest.raises(IntegrityError, match="append-only"), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(sql)
