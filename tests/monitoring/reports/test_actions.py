import pytest

from analyses.blinding import View
from monitoring.access.models import Trial
from monitoring.access.rules import Forbidden, Hidden, Refusal
from monitoring.datasets import plan_actions
from monitoring.reports import actions
from tests.monitoring import example


@pytest.fixture
def amend(cast, trial):
    return lambda text: plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", text.encode())


def test_pressing_run_twice_gives_one_run(cast, plan, extract):
    first, second, closed = (
        actions.start_run(cast.independent_statistician, plan, extract, view)
        for view in (View.OPEN, View.OPEN, View.UNBLINDED)
    )
    assert first == second != closed


def test_a_blinded_statistician_cannot_run_a_closed_report(cast, plan, extract):
    with pytest.raises(Forbidden):
        actions.start_run(cast.trial_statistician, plan, extract, View.UNBLINDED)


def test_an_extract_cannot_be_run_from_another_trial(cast, extract):
    own_trial = Trial.objects.get(created_by=cast.other_trial)
    own_plan = plan_actions.add_plan(cast.other_trial, own_trial, "plan.yaml", example.PLAN.encode())
    with pytest.raises(Hidden):
        actions.start_run(cast.other_trial, own_plan, extract, View.UNBLINDED)


def test_a_looser_plan_needs_approval_before_an_open_run(cast, extract, amend):
    looser = amend(example.LOOSER_PLAN)
    with pytest.raises(Refusal, match="flare"):
        actions.start_run(cast.trial_statistician, looser, extract, View.OPEN)
    plan_actions.approve_plan(cast.independent_statistician, looser)
    assert actions.start_run(cast.trial_statistician, looser, extract, View.OPEN).is_under_way


def test_an_old_approval_does_not_reopen_what_a_later_plan_restricted(cast, amend, accepted):
    old = amend(example.LOOSER_PLAN)
    plan_actions.approve_plan(cast.independent_statistician, old)
    extract = accepted(amend(example.PLAN))
    with pytest.raises(Refusal, match="Use version 2"):
        actions.start_run(cast.trial_statistician, old, extract, View.OPEN)


def test_only_a_finished_report_is_released(cast, plan, extract):
    run = actions.start_run(cast.trial_statistician, plan, extract, View.OPEN)
    with pytest.raises(Refusal, match="finished"):
        actions.release(cast.trial_statistician, run)


def test_releasing_again_changes_nothing(cast, ran):
    run = ran(released=True)
    released = (run.released_by, run.released_at)
    actions.release(cast.trial_statistician, run)
    assert (run.released_by, run.released_at) == released
