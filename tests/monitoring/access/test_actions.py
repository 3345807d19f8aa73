import pytest
from django.utils import timezone

from monitoring.access import actions, rules
from monitoring.access.models import Invitation, Membership, User
from monitoring.access.roles import Role
from monitoring.access.rules import Forbidden, Hidden, Refusal
from monitoring.audit.models import Entry
from monitoring.datasets import plan_actions
from tests.monitoring import example


def join(inviter, trial, user, role):
    return actions.accept_invitation(user, actions.invite(inviter, trial, user.email, role))


def test_an_invitation_works_once_and_only_for_its_address(cast, trial):
    token = actions.invite(cast.coordinator, trial, cast.outsider.email.upper(), Role.TMG_MEMBER)
    with pytest.raises(Forbidden):
        actions.accept_invitation(cast.superuser, token)
    actions.accept_invitation(cast.outsider, token)
    assert rules.roles(cast.outsider, trial) == {Role.TMG_MEMBER}
    with pytest.raises(Hidden):
        actions.find_invitation(token)


def test_an_invitation_expires(cast, trial):
    token = actions.invite(cast.coordinator, trial, cast.outsider.email, Role.TMG_MEMBER)
    Invitation.objects.update(created_at=timezone.now() - Invitation.LIFETIME)
    with pytest.raises(Hidden):
        actions.accept_invitation(cast.outsider, token)


def test_a_link_cannot_set_an_existing_accounts_password(cast, trial):
    token = actions.invite(cast.coordinator, trial, cast.outsider.email, Role.TMG_MEMBER)
    with pytest.raises(Refusal, match="already has an account"):
        actions.accept_as_newcomer(token, "coordinator", "another long password")
    assert User.objects.get(pk=cast.outsider.pk).check_password(example.PASSWORD)


def test_two_links_do_not_add_up_to_a_blinded_and_a_closed_role(cast, trial):
    blinded, closed = (
        actions.invite(cast.coordinator, trial, cast.outsider.email, role)
        for role in (Role.TMG_MEMBER, Role.DMC_MEMBER)
    )
    actions.accept_invitation(cast.outsider, closed)
    with pytest.raises(Refusal):
        actions.accept_invitation(cast.outsider, blinded)
    assert rules.roles(cast.outsider, trial) == {Role.DMC_MEMBER}


def test_once_there_are_data_a_closed_role_waits_for_a_closed_approver(cast, trial, extract):
    membership = join(cast.coordinator, trial, cast.outsider, Role.DMC_MEMBER)
    for blinded in (cast.coordinator, cast.trial_statistician):
        with pytest.raises(Forbidden):
            actions.approve_role(blinded, membership)
    assert rules.roles(cast.outsider, trial) == set()
    actions.approve_role(cast.dmc_chair, membership)
    assert rules.roles(cast.outsider, trial) == {Role.DMC_MEMBER}


def test_a_declined_role_cannot_be_approved(cast, trial, extract):
    membership = join(cast.coordinator, trial, cast.outsider, Role.DMC_MEMBER)
    actions.end_role(cast.dmc_chair, membership)
    with pytest.raises(Refusal, match="no longer waiting"):
        actions.approve_role(cast.dmc_member, membership)


def test_whoever_supplied_the_data_approves_the_first_closed_role_only(cast, accepted):
    founder = cast.trial_statistician
    trial = actions.create_trial(founder, "New", Role.TRIAL_STATISTICIAN)
    accepted(plan_actions.add_plan(founder, trial, "plan.yaml", example.PLAN.encode()), by=founder)
    actions.approve_role(founder, join(founder, trial, cast.dmc_chair, Role.DMC_CHAIR))
    with pytest.raises(Forbidden):
        actions.approve_role(founder, join(founder, trial, cast.dmc_member, Role.DMC_MEMBER))


def test_the_last_closed_role_cannot_be_ended_once_there_are_data(cast, trial, extract):
    *others, last = Membership.objects.filter(trial=trial).closed()
    for membership in others:
        actions.end_role(cast.coordinator, membership)
    with pytest.raises(Refusal, match="approve closed roles"):
        actions.end_role(cast.coordinator, last)
    assert rules.see_trial.allows(last.user, trial)


def test_the_last_coordinator_cannot_leave(cast, trial):
    with pytest.raises(Refusal, match="invite people"):
        actions.end_role(cast.coordinator, Membership.objects.get(user=cast.coordinator))


def test_a_departing_coordinators_links_stop_working(cast, trial):
    token = actions.invite(cast.coordinator, trial, "someone@example.org", Role.DMC_MEMBER)
    join(cast.coordinator, trial, cast.outsider, Role.COORDINATOR)
    actions.end_role(cast.outsider, Membership.objects.get(user=cast.coordinator))
    with pytest.raises(Hidden):
        actions.find_invitation(token)


def test_after_final_unblinding_a_former_closed_role_may_take_a_blinded_one(cast, trial):
    def invite():
        return actions.invite(cast.coordinator, trial, cast.dmc_member.email, Role.TMG_MEMBER)

    actions.end_role(cast.coordinator, Membership.objects.get(user=cast.dmc_member))
    with pytest.raises(rules.Refusal, match="before final unblinding"):
        invite()
    trial.unblinded_at = timezone.now()
    trial.save()
    actions.accept_invitation(cast.dmc_member, invite())
    assert rules.roles(cast.dmc_member, trial) == {Role.TMG_MEMBER}
    with pytest.raises(rules.Refusal, match="cannot take a blinded one"):
        actions.invite(cast.coordinator, trial, cast.dmc_chair.email, Role.TMG_MEMBER)


def test_each_change_of_role_is_in_the_audit_trail(cast, trial, extract):
    token = actions.invite(cast.coordinator, trial, cast.outsider.email, Role.DMC_MEMBER)
    membership = actions.accept_invitation(cast.outsider, token)
    actions.approve_role(cast.dmc_chair, membership)
    actions.end_role(cast.coordinator, membership)
    entries = Entry.objects.filter(trial=trial, subject__startswith="outsider").order_by("number")
    assert [(entry.actor, entry.sentence) for entry in entries] == [
        (cast.coordinator, "Invited someone"),
        (cast.outsider, "Accepted a role, subject to approval"),
        (cast.dmc_chair, "Approved a closed role"),
        (cast.coordinator, "Ended a role"),
    ]
