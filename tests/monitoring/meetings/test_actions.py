from datetime import date

import pytest

from monitoring.access.models import Trial
from monitoring.access.rules import Forbidden, Refusal
from monitoring.audit.models import Entry
from monitoring.meetings import actions
from monitoring.meetings.models import Decision
from tests.monitoring import example
from tests.monitoring.answers import MEMBERS


@pytest.mark.parametrize(("day", "cause"), [(date(2024, 3, 1), "after the meeting"), (date(2024, 5, 1), "already")])
def test_impossible_dates_are_refused(cast, trial, meeting, day, cause):
    with pytest.raises(Refusal, match=cause):
        actions.schedule(cast.dmc_chair, trial, day, example.CUTOFF)


def test_a_move_leaves_the_old_date_in_the_audit_trail(cast, meeting):
    actions.move(cast.coordinator, meeting, date(2024, 5, 8), example.CUTOFF)
    assert "to 8 May 2024" in Entry.objects.get(sentence__startswith="Moved the meeting of 1 May 2024").sentence


def test_a_cancelled_meeting_frees_its_day_and_runs_nothing(cast, trial, meeting):
    actions.cancel(cast.coordinator, meeting)
    actions.schedule(cast.coordinator, trial, meeting.date, meeting.cutoff)
    with pytest.raises(Refusal, match="cancelled"):
        actions.run_report(cast.trial_statistician, meeting, closed=False)


def test_the_extract_must_have_the_meetings_cutoff(cast, meeting, plan, extract):
    actions.move(cast.coordinator, meeting, meeting.date, date(2024, 4, 15))
    with pytest.raises(Refusal, match="cut-off is 15 April 2024"):
        actions.set_basis(cast.trial_statistician, meeting, extract, plan)
    with pytest.raises(Refusal, match="cut-off is 15 April 2024"):
        actions.run_report(cast.trial_statistician, meeting, closed=False)


def test_a_new_basis_needs_a_reason_and_keeps_the_old(cast, meeting, plan, accepted):
    second = accepted(plan)
    with pytest.raises(Refusal, match="Say why"):
        actions.set_basis(cast.trial_statistician, meeting, second, plan, " ")
    actions.set_basis(cast.trial_statistician, meeting, second, plan, "A site was missing.")
    assert [basis.extract.number for basis in meeting.bases.all()] == [2, 1]


@pytest.mark.parametrize("view", ["coded", "unblinded"])
def test_the_closed_report_is_in_the_view_that_the_dmc_reads(cast, trial, meeting, view):
    Trial.objects.filter(pk=trial.pk).update(dmc_view=view)
    assert actions.run_report(cast.independent_statistician, meeting, closed=True).view == view
    with pytest.raises(Forbidden):
        actions.run_report(cast.trial_statistician, meeting, closed=True)


def test_a_recommendation_is_told_once_and_superseded_not_edited(cast, meeting, told):
    assert told(actions.recommend, cast.dmc_chair, meeting, Decision.CONTINUE, "") == MEMBERS - {"dmc_chair"}
    assert told(actions.recommend, cast.dmc_chair, meeting, Decision.CONTINUE, "") == set()
    actions.recommend(cast.dmc_chair, meeting, Decision.PAUSE, "Pause recruitment.")
    assert [issued.decision for issued in meeting.recommendations.all()] == ["pause", "continue"]
    with pytest.raises(Refusal, match="cannot be moved or cancelled"):
        actions.cancel(cast.coordinator, meeting)


def test_a_recommendation_needs_a_held_meeting_and_a_note_for_any_change(cast, meeting):
    with pytest.raises(Refusal, match="outward note"):
        actions.recommend(cast.dmc_chair, meeting, Decision.STOP, "")
    actions.move(cast.coordinator, meeting, date(2200, 1, 1), meeting.cutoff)
    with pytest.raises(Refusal, match="still to come"):
        actions.recommend(cast.dmc_chair, meeting, Decision.CONTINUE, "")
