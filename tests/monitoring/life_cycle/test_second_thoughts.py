"""The actions that the life cycle leaves out. `Person` checks that each locks the trial first, and is audited."""

import pytest

from analyses.blinding import View
from monitoring.access import actions as access
from monitoring.access.models import Invitation, Membership
from monitoring.access.roles import Role
from monitoring.audit.models import Entry
from monitoring.audit.topics import Topic
from monitoring.blind.models import Unblinding
from tests.monitoring import example
from tests.monitoring.life_cycle.people import Person


@pytest.fixture
def person(client_of, django_capture_on_commit_callbacks):
    return lambda user: Person(client_of(user), django_capture_on_commit_callbacks)


def last_entry():
    return Entry.objects.exclude(topic=Topic.VIEW).latest("at").sentence


def test_changes_of_role(cast, trial, extract, person):
    coordinator = person(cast.coordinator)
    coordinator.do("take-statistician-role", trial.pk)
    coordinator.do("invite", trial.pk, email=cast.outsider.email, role=Role.TMG_MEMBER)
    coordinator.do("withdraw-invitation", Invitation.objects.outstanding().get().pk)
    person(cast.outsider).send(
        "invitation", access.invite(cast.coordinator, trial, cast.outsider.email, Role.DMC_MEMBER)
    )
    membership = Membership.objects.waiting().get().pk
    person(cast.dmc_chair).do("approve-role", membership)
    coordinator.do("end-role", membership)
    assert last_entry() == "Ended a role"


def test_changes_to_data(cast, trial, extract, person):
    independent = person(cast.independent_statistician)
    upload = independent.do("upload-extract", trial.pk, data_files=[example.file()], cutoff=example.CUTOFF)
    independent.do("discard-extract", upload)
    independent.do("discard-allocation", independent.do("allocations", trial.pk, allocation=example.file()))
    looser = independent.do("upload-plan", trial.pk, plan=example.file(example.LOOSER_PLAN, "plan.yaml"), reason="TSC")
    independent.do("approve-plan", looser)
    assert last_entry() == "Approved what plan version 2 opens up"


def test_changes_to_a_meeting(cast, trial, person):
    chair = person(cast.dmc_chair)
    meeting = chair.do("schedule-meeting", trial.pk, date="2024-04-30", cutoff=example.CUTOFF)
    chair.do("move-meeting", meeting, date="2024-05-01", cutoff=example.CUTOFF)
    chair.do("cancel-meeting", meeting)
    assert last_entry().startswith("Cancelled")


def test_going_back_on_the_end(cast, trial, plan, extract, ran, person):
    blinded = person(cast.trial_statistician)
    blinded.do("lock-data", trial.pk, plan=plan.pk, extract=extract.pk)
    person(cast.independent_statistician).do("propose-unblinding", trial.pk, report=ran(View.UNBLINDED).pk)
    blinded.do("withdraw-unblinding", Unblinding.objects.get().pk)
    blinded.do("unlock-data", trial.pk, reason="A late form")
    assert last_entry() == "Unlocked the data"
