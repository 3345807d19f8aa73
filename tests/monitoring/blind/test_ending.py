import pytest

from analyses.blinding import View
from monitoring.access import actions as access
from monitoring.access import rules
from monitoring.access.models import Membership
from monitoring.access.rules import Forbidden, Refusal
from monitoring.audit.models import Entry
from monitoring.blind import ending
from monitoring.reports import actions as reports
from monitoring.reports.models import Run


@pytest.fixture
def proposed(cast, plan, extract, ran):
    def propose():
        ending.lock_data(cast.trial_statistician, plan, extract)
        return ending.propose_unblinding(cast.independent_statistician, ran(View.UNBLINDED))

    return propose


def test_the_final_report_goes_to_everyone_and_interim_reports_stay_closed(cast, ran, proposed, client_of):
    interim, proposal, reader = ran(View.UNBLINDED, released=True), proposed(), client_of(cast.tmg_member)
    final = proposal.report.get_absolute_url()
    assert reader.get(final).status_code == 404
    ending.agree_to_unblinding(cast.tsc_member, proposal)
    page = reader.get(final).text
    assert "Zorbamab" in page
    assert "Confidential" not in page
    assert reader.get(interim.get_absolute_url()).status_code == 404


def test_one_person_cannot_do_it(cast, proposed):
    proposal = proposed()
    with pytest.raises(Forbidden):
        ending.agree_to_unblinding(cast.independent_statistician, proposal)
    with pytest.raises(Refusal, match="proposed final report"):
        reports.release(cast.independent_statistician, proposal.report)
    access.end_role(cast.coordinator, Membership.objects.get(user=cast.independent_statistician))
    with pytest.raises(Refusal, match="no longer"):
        ending.agree_to_unblinding(cast.coordinator, proposal)


def test_the_final_report_is_an_unblinded_draft_of_the_lock(cast, plan, extract, accepted, ran):
    other, early = accepted(plan), ran(View.UNBLINDED)
    with pytest.raises(Refusal, match="Lock"):
        ending.propose_unblinding(cast.independent_statistician, early)
    ending.lock_data(cast.trial_statistician, plan, extract)
    for report in (early, ran(View.UNBLINDED, extract=other), ran(View.CODED), ran(View.UNBLINDED, released=True)):
        with pytest.raises(Refusal, match="locked extract"):
            ending.propose_unblinding(cast.independent_statistician, report)


def test_unlocking_needs_a_reason_and_withdraws_the_proposal(cast, trial, proposed):
    proposal = proposed()
    with pytest.raises(Refusal, match="reason"):
        ending.unlock_data(cast.trial_statistician, trial, " ")
    ending.unlock_data(cast.trial_statistician, trial, "A late form")
    with pytest.raises(Refusal, match="withdrawn"):
        ending.agree_to_unblinding(cast.tsc_member, proposal)
    assert not trial.locked_at
    assert not Run.objects.filter(is_final=True).exists()


def test_each_step_is_taken_once_and_the_last_is_for_good(cast, trial, plan, extract, proposed):
    proposal = proposed()
    ending.lock_data(cast.trial_statistician, plan, extract)
    again = ending.propose_unblinding(cast.independent_statistician, proposal.report)
    for person, each in ((cast.tsc_member, proposal), (cast.coordinator, again)):
        ending.agree_to_unblinding(person, each)
    steps = Entry.objects.filter(sentence__regex="^(Locked|Proposed|Agreed|Released)", closed=False)
    assert (steps.count(), again.agreed_by) == (4, cast.tsc_member)
    with pytest.raises(Refusal, match="unblinded"):
        ending.unlock_data(cast.trial_statistician, trial, "Second thoughts")


def test_a_correction_to_the_final_report_reaches_the_whole_team(cast, plan, accepted, ran, proposed):
    other, proposal, author = accepted(plan), proposed(), cast.independent_statistician
    ending.agree_to_unblinding(cast.tsc_member, proposal)
    with pytest.raises(Refusal):
        reports.release(author, ran(View.UNBLINDED, extract=other), proposal.report, "Other data")
    correction = ran(View.UNBLINDED)
    reports.release(author, correction, proposal.report, "The commentary was wrong")
    assert rules.see_report.allows(cast.tmg_member, correction)
