from datetime import date

from analyses.blinding import View
from monitoring.meetings import actions
from monitoring.meetings.papers import earlier_reports, meeting_of, papers_for
from monitoring.reports.actions import release


def test_each_reader_has_their_own_reports(cast, meeting, report_for):
    draft, closed, open_ = report_for(meeting, True, False), report_for(meeting, True), report_for(meeting, False)

    def listed(user):
        return {paper.run for paper in papers_for(user, meeting).listed}

    assert listed(cast.independent_statistician) == {draft, closed, open_}
    assert listed(cast.dmc_member) == {closed, open_}
    assert listed(cast.trial_statistician) == listed(cast.tsc_member) == {open_}


def test_a_pair_is_mismatched_until_both_are_corrected(cast, meeting, plan, accepted, report_for, client_of):
    def page(user):
        return client_of(user).get(meeting.get_absolute_url()).text

    closed, open_ = report_for(meeting, True), report_for(meeting, False)
    actions.set_basis(cast.trial_statistician, meeting, accepted(plan), plan, "A site was missing.")
    assert "current extract and plan" in page(cast.tmg_member)
    report_for(meeting, False, corrects=open_, reason="A site was missing.")
    assert "not a pair" in page(cast.dmc_member)
    assert "not a pair" not in page(cast.tmg_member)
    report_for(meeting, True, corrects=closed, reason="A site was missing.")
    assert "not a pair" not in page(cast.dmc_member)
    assert page(cast.dmc_member).count('failed">Superseded') == 2


def test_a_correction_from_another_extract_follows_its_original(cast, meeting, plan, accepted, report_for, ran):
    report_for(meeting, False)
    original, correction = report_for(meeting, True), ran(View.UNBLINDED, extract=accepted(plan))
    assert meeting_of(correction) is None
    release(cast.independent_statistician, correction, original, "A site was missing.")
    assert meeting_of(correction) == meeting
    assert papers_for(cast.dmc_member, meeting).are_mismatched


def test_the_previous_report_is_the_last_meetings_in_force_in_the_same_view(cast, meeting, plan, accepted, report_for):
    open_, original = report_for(meeting, False), report_for(meeting, True)
    corrected = report_for(meeting, True, corrects=original, reason="A wrong label.")
    later = actions.schedule(cast.coordinator, meeting.trial, date(2024, 11, 1), date(2024, 9, 30))
    actions.set_basis(cast.trial_statistician, later, accepted(plan, cutoff=later.cutoff), plan)
    draft = report_for(later, True, released=False)
    assert (meeting_of(draft), earlier_reports(draft, later)) == (later, [corrected])
    assert earlier_reports(report_for(later, False), later) == [open_]
    assert earlier_reports(open_, meeting) == []
