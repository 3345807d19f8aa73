import pytest
from django.urls import reverse
from django.utils import timezone

from monitoring.datasets import plan_actions
from monitoring.datasets.amendments import difference
from monitoring.datasets.models import Sight
from tests.monitoring import example


@pytest.fixture
def amend(trial, plan):
    def add(user, text=example.AMENDED_PLAN):
        return plan_actions.add_plan(user, trial, "plan.yaml", text.encode(), "Harm in <one> arm")

    return add


@pytest.fixture
def history(trial, client_of):
    return lambda user: client_of(user).get(reverse("plan-history", args=[trial.pk])).text


def test_a_difference_gives_the_lines_and_where_they_are():
    [passage] = difference(example.PLAN, example.LOOSER_PLAN)
    assert passage.place == "tables / participants / columns"
    changed = [(line.change, line.before, line.after) for line in passage.lines if line.change]
    assert changed == [("removed", 9, None), ("added", None, 9)]


def test_any_two_versions_can_be_compared(cast, amend, client_of):
    amend(cast.trial_statistician)
    third = amend(cast.trial_statistician, example.AMENDED_PLAN + "# <b>\n")
    client, path = client_of(cast.trial_statistician), reverse("plan-changes", args=[third.pk])
    assert "<ins># &lt;b&gt;</ins>" in client.get(path).text
    assert ["<del>" in client.get(path, {"since": number}).text for number in (1, 2)] == [True, False]
    assert client.get(path, {"since": "x"}).status_code == 404


def test_an_amendment_needs_a_reason(cast, trial, plan, client_of):
    given = {"plan": example.file(example.AMENDED_PLAN, "plan.yaml")}
    assert "required" in client_of(cast.trial_statistician).post(reverse("upload-plan", args=[trial.pk]), given).text
    assert trial.plan_versions.count() == 1


def test_the_first_sign_off_stands(cast, plan):
    plan_actions.sign_off_plan(cast.trial_statistician, plan)
    plan_actions.sign_off_plan(cast.independent_statistician, plan)
    assert plan.signed_off_by == cast.trial_statistician


def test_an_unblinded_authors_reason_is_closed_until_final_unblinding(cast, trial, amend, history, client_of):
    version = amend(cast.independent_statistician)
    assert version.author_sight == Sight.CLOSED_ROLE
    assert "Harm in &lt;one&gt; arm" in history(cast.independent_statistician)
    assert "Harm in" not in history(cast.trial_statistician)
    assert "Harm in" not in client_of(cast.trial_statistician).get(version.get_absolute_url()).text
    trial.unblinded_at = timezone.now()
    trial.save()
    assert "Harm in" in history(cast.trial_statistician)
    assert amend(cast.trial_statistician, example.PLAN).author_sight == Sight.FINAL_UNBLINDING


def test_a_blinded_authors_exposure_is_fixed_at_upload_and_not_shown_to_them(cast, plan, accepted, amend, history):
    accepted(plan, by=cast.trial_statistician)
    version = amend(cast.trial_statistician)
    plan.refresh_from_db()
    assert (plan.author_sight, version.author_sight) == ("", Sight.EXPOSURE)
    assert Sight.EXPOSURE.label in history(cast.independent_statistician)
    assert Sight.EXPOSURE.label not in history(cast.trial_statistician)
