"""Ways to the code other than asking for it, and what follows once it is known."""

import pytest

from analyses.blinding import View
from monitoring.access import actions as access
from monitoring.access.models import Membership
from monitoring.access.roles import Role
from monitoring.access.rules import Refusal
from monitoring.audit.trail import has_seen_unblinded
from monitoring.blind import coding
from monitoring.meetings import actions as meetings
from monitoring.meetings import closed_session
from tests.monitoring import example


@pytest.fixture
def coded(cast, trial, extract):
    coding.set_dmc_view(cast.independent_statistician, trial, View.CODED)


@pytest.fixture
def offered(cast, trial):
    return lambda user, role: access.accept_invitation(user, access.invite(cast.coordinator, trial, user.email, role))


def test_only_the_chair_lets_a_member_of_a_coded_dmc_be_its_statistician(cast, coded, offered):
    waiting = offered(cast.dmc_member, Role.INDEPENDENT_STATISTICIAN)
    with pytest.raises(Refusal, match="only the chair"):
        access.approve_role(cast.independent_statistician, waiting)
    access.approve_role(cast.dmc_chair, waiting)
    assert not waiting.awaits_approval


def test_only_the_chair_lets_a_former_statistician_join_a_coded_dmc(cast, trial, coded, offered):
    access.end_role(cast.coordinator, Membership.objects.get(trial=trial, user=cast.independent_statistician))
    with pytest.raises(Refusal, match="only the chair"):
        access.approve_role(cast.dmc_member, offered(cast.independent_statistician, Role.DMC_MEMBER))


def test_an_unblinded_dmc_has_no_code_to_keep(cast, extract, offered):
    waiting = offered(cast.independent_statistician, Role.DMC_MEMBER)
    access.approve_role(cast.dmc_member, waiting)
    assert not waiting.awaits_approval


def test_the_closed_session_is_unblinded_once_the_code_is_revealed(cast, trial, coded, ran):
    ran(View.CODED, released=True)
    meeting = meetings.schedule(cast.coordinator, trial, example.CUTOFF, example.CUTOFF)
    asked = closed_session.request_analysis(cast.dmc_member, meeting, "By arm, please")
    closed_session.record_reading(cast.dmc_member, meeting)
    assert not has_seen_unblinded(cast.dmc_member, trial)
    coding.decide_on_code(cast.dmc_chair, coding.ask_for_code(cast.dmc_chair, trial, "Harm"), grant=True)
    by_arm = ran(View.UNBLINDED, released=True)
    assert closed_session.answer_request(cast.independent_statistician, asked, "Here", by_arm).report == by_arm
    closed_session.record_reading(cast.dmc_member, meeting)
    assert has_seen_unblinded(cast.dmc_member, trial)
