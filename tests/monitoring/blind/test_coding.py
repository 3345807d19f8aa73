import re

import pytest
from django.urls import reverse

from analyses.blinding import View
from monitoring.access import rules
from monitoring.access.rules import Forbidden, Hidden, Refusal
from monitoring.audit.models import Entry
from monitoring.blind import coding
from monitoring.datasets import plan_actions
from monitoring.reports import actions as reports
from tests.monitoring import example


@pytest.fixture
def coded(cast, trial, ran):
    coding.set_dmc_view(cast.independent_statistician, trial, View.CODED)
    return ran(View.CODED, released=True)


def test_the_coordinator_is_advised_and_chooses_before_there_are_data(cast, trial, client_of):
    unequal = example.PLAN.replace("{allocated: arm}", "{allocated: arm, ratio: [1, 2]}")
    plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", unequal.encode())
    client = client_of(cast.coordinator)
    page = client.post(reverse("set-dmc-view", args=[trial.pk]), {"view": "coded"}, follow=True).text
    assert "<strong>Coded reports" in page
    assert "1:2" in page


def test_only_the_chair_goes_from_coded_to_unblinded(cast, trial, coded, ran):
    for person in (cast.coordinator, cast.independent_statistician, cast.dmc_member):
        with pytest.raises(Forbidden):
            coding.set_dmc_view(person, trial, View.UNBLINDED)
    coding.set_dmc_view(cast.dmc_chair, trial, View.UNBLINDED)
    ran(View.UNBLINDED, released=True)
    with pytest.raises(Refusal, match="give the code away"):
        coding.set_dmc_view(cast.dmc_chair, trial, View.CODED)


def test_unblinded_reports_wait_for_the_code(cast, trial, coded, ran):
    unblinded = ran(View.UNBLINDED)
    with pytest.raises(Refusal, match="coded"):
        reports.release(cast.independent_statistician, unblinded)
    coding.decide_on_code(cast.dmc_chair, coding.ask_for_code(cast.dmc_member, trial, "Harm"), grant=True)
    reports.release(cast.independent_statistician, unblinded)
    assert rules.see_report.allows(cast.dmc_member, unblinded)


def test_the_code_is_revealed_to_the_dmc_alone_and_each_look_is_recorded(cast, trial, coded):
    coding.decide_on_code(cast.dmc_chair, coding.ask_for_code(cast.dmc_member, trial, "Curious"), grant=False)
    with pytest.raises(Forbidden):
        coding.look_at_code(cast.dmc_member, trial)
    asked, again = (coding.ask_for_code(cast.dmc_member, trial, "Harm") for _ in range(2))
    for each in (asked, again):
        coding.decide_on_code(cast.dmc_chair, each, grant=True)
    assert Entry.objects.filter(sentence="Revealed the code to the DMC").count() == 1
    means = {row.group: row.value for row in coded.results().outputs[0].rows if row.statistic == "mean"}
    for _ in range(2):
        by_arm = {arm: means[group] for group, arm in coding.look_at_code(cast.dmc_member, trial)}
        assert by_arm == {"Dummypill": 50, "Zorbamab": 55}
    assert Entry.objects.filter(actor=cast.dmc_member, exposure="unblinded").count() == 2
    with pytest.raises(Hidden):
        coding.look_at_code(cast.independent_statistician, trial)


@pytest.mark.parametrize("who", ["coordinator", "trial_statistician"])
def test_blinded_people_learn_nothing_of_it(who, cast, trial, coded, client_of):
    client = client_of(getattr(cast, who))

    def seen():
        pages = [client.get(reverse(route, args=[trial.pk])).text for route in ("blind", "trial", "code-requests")]
        return [re.sub(r'value="\w{64}"', "", page) for page in pages], Entry.objects.filter(closed=False).count()

    before = seen()
    coding.decide_on_code(cast.dmc_chair, coding.ask_for_code(cast.dmc_member, trial, "Harm"), grant=True)
    coding.look_at_code(cast.dmc_member, trial)
    coding.set_dmc_view(cast.dmc_chair, trial, View.UNBLINDED)
    assert seen() == before
