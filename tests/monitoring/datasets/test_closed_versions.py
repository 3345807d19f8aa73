"""That blinded people find no trace of one is held by the life-cycle test."""

import pytest
from django.urls import reverse

from analyses.blinding import View
from monitoring.access.rules import Hidden, Refusal
from monitoring.blind.ending import lock_data
from monitoring.datasets import plan_actions
from monitoring.datasets.models import PlanVersion
from monitoring.meetings import actions as meetings
from monitoring.reports import actions as reports
from monitoring.reports.edition import Edition
from monitoring.reports.models import Run
from tests.monitoring import example
from tests.monitoring.reports.steps import execute


@pytest.fixture
def close(cast, trial, plan):
    def add(text=example.AMENDED_PLAN, by=cast.independent_statistician):
        return plan_actions.add_plan(by, trial, "plan.yaml", text.encode(), "Asked for", closed=True)

    return add


def test_they_are_numbered_apart_and_met_by_no_ordinary_query(cast, trial, plan, close):
    assert [str(close()), str(close(example.PLAN))] == ["Closed plan version 1", "Closed plan version 2"]
    assert list(trial.plan_versions.all()) == list(PlanVersion.objects.all()) == [plan]
    same = plan_actions.add_plan(cast.trial_statistician, trial, "a.yaml", example.AMENDED_PLAN.encode(), supersedes=1)
    assert str(same) == "Plan version 2"


def test_only_an_independent_statistician_writes_one(cast, close):
    with pytest.raises(Hidden):
        close(by=cast.trial_statistician)


def test_an_edit_of_one_stays_closed(cast, trial, close, client_of):
    given = {"text": example.LOOSER_PLAN, "latest_shared": 1, "latest_closed": 1, "reason": "More", "save": "shared"}
    client_of(cast.independent_statistician).post(reverse("edit-plan", args=[close().pk]), given)
    assert (trial.plan_versions.count(), PlanVersion.series(trial, closed=True).count()) == (1, 2)


def test_one_is_used_for_nothing_that_blinded_people_see(cast, trial, close, extract):
    actor, version = cast.independent_statistician, close()
    for view in (View.OPEN, View.DUMMY):
        with pytest.raises(Refusal, match="closed reports only"):
            reports.start_run(actor, version, extract, view)
    with pytest.raises(Hidden):
        meetings.set_basis(actor, meetings.schedule(actor, trial, example.CUTOFF, example.CUTOFF), extract, version)
    with pytest.raises(Hidden):
        lock_data(actor, version, extract)


def test_its_report_names_it_and_cannot_correct_the_final_one(cast, close, extract, ran):
    final = ran(View.UNBLINDED)
    Run.objects.filter(pk=final.pk).update(is_final=True, released_at=final.ended_at)
    run = reports.start_run(cast.independent_statistician, close(), extract, View.UNBLINDED)
    execute(run.pk)
    run.refresh_from_db()
    assert Edition.of(run).results().provenance["Plan version"] == "Closed version 1"
    assert (reports.correctable(run), reports.correctable(ran(View.UNBLINDED))) == ([], [final])


def test_what_it_opens_up_needs_an_approval_that_serves_no_other_version(cast, trial, close, extract):
    actor, version = cast.independent_statistician, close(example.LOOSER_PLAN)
    with pytest.raises(Refusal, match="must approve"):
        reports.start_run(actor, version, extract, View.CODED)
    plan_actions.approve_plan(actor, version)
    assert reports.start_run(actor, version, extract, View.CODED)
    shared = plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", example.LOOSER_PLAN.encode())
    with pytest.raises(Refusal, match="must approve"):
        reports.start_run(actor, shared, extract, View.OPEN)


def test_it_cannot_read_an_extract_that_a_later_version_restricted(cast, trial, close, accepted):
    version, actor = close(), cast.independent_statistician
    plan_actions.approve_plan(actor, version)
    stricter = example.PLAN.replace("access: closed", "access: sealed")
    extract = accepted(plan_actions.add_plan(actor, trial, "plan.yaml", stricter.encode()))
    with pytest.raises(Refusal, match="less than version 2"):
        reports.start_run(actor, version, extract, View.CODED)


def test_no_shared_version_can_be_compared_with_one(cast, plan, close, client_of):
    version, client = close(), client_of(cast.trial_statistician)
    assert client.get(reverse("plan-changes", args=[plan.pk]), {"since": "closed-1"}).status_code == 404
    assert "<ins>" in client_of(cast.independent_statistician).get(reverse("plan-changes", args=[version.pk])).text
