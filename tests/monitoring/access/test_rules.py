import pytest

from analyses.blinding import Access, View
from monitoring.access import actions, rules
from monitoring.access.models import Membership
from monitoring.access.roles import Role


def test_clearance_follows_the_role(cast, trial):
    cleared = {name: rules.clearance(user, trial) for name, user in vars(cast).items()}
    assert {name: kinds for name, kinds in cleared.items() if kinds} == {
        "trial_statistician": {Access.OPEN, Access.CLOSED},
        "independent_statistician": {Access.OPEN, Access.CLOSED, Access.SEALED},
    }


@pytest.mark.parametrize(
    ("view", "expected"),
    [(View.OPEN, {"trial_statistician", "independent_statistician"}), (View.UNBLINDED, {"independent_statistician"})],
)
def test_who_starts_runs(cast, trial, view, expected):
    assert {name for name, user in vars(cast).items() if rules.start_run.allows(user, trial, view)} == expected


def test_a_disabled_account_has_no_role(cast, trial):
    cast.dmc_member.is_active = False
    cast.dmc_member.save()
    assert not rules.see_trial.allows(cast.dmc_member, trial)


def test_no_one_is_both_blinded_and_closed(cast, trial):
    assert not rules.hold_role.allows(cast.tmg_member, trial, Role.DMC_MEMBER)
    assert not rules.hold_role.allows(cast.dmc_member, trial, Role.TMG_MEMBER)
    assert rules.hold_role.allows(cast.tmg_member, trial, Role.TSC_MEMBER)


def test_unblinding_goes_one_way(cast, trial):
    for user in (cast.tmg_member, cast.dmc_member):
        actions.end_role(cast.coordinator, Membership.objects.get(user=user))
    assert rules.hold_role.allows(cast.tmg_member, trial, Role.DMC_MEMBER)
    assert not rules.hold_role.allows(cast.dmc_member, trial, Role.TMG_MEMBER)


def test_the_creator_manages_people_until_there_is_a_coordinator(cast):
    creator = cast.independent_statistician
    trial = actions.create_trial(creator, "New", Role.INDEPENDENT_STATISTICIAN)
    token = actions.invite(creator, trial, cast.coordinator.email, Role.COORDINATOR)
    actions.accept_invitation(cast.coordinator, token)
    assert not rules.manage_people.allows(creator, trial)
