import re

import pytest
from django.core import management
from django.urls import reverse

from monitoring.access import actions
from monitoring.access.models import Invitation
from monitoring.access.roles import Role
from monitoring.audit.models import Entry
from tests.monitoring.accounts.steps import NEW_PASSWORD, enrol, enter, lands_on, signed_in, try_password
from tests.monitoring.example import PASSWORD
from trialstats.commands import CommandError
from trialstats.commands.account import act


def test_a_reset_link_from_the_server_shows_in_the_trials_audit_trail(cast, trial, client):
    client.post(re.search(r"/reset-password/\S+", act("reset-password", cast.dmc_chair.email))[0], NEW_PASSWORD)
    assert lands_on(signed_in(cast.dmc_chair, NEW_PASSWORD["password"])) == "enrol"
    assert Entry.objects.get(trial=trial, sentence__contains="reset link").subject == cast.dmc_chair.name


def test_after_a_lost_device_the_person_enrols_again(cast, trial, client_of):
    lost = client_of(cast.dmc_chair)
    act("remove-second-factor", cast.dmc_chair.email)
    assert (lands_on(lost), lands_on(signed_in(cast.dmc_chair))) == ("sign-in", "enrol")


def test_unlocking_ends_both_pauses(cast):
    _, recovery = enrol(signed_in(cast.outsider))
    client = signed_in(cast.outsider)
    for _ in range(5):
        enter(client, "wrong")
        try_password(cast.outsider.email, "wrong")
    act("unlock", cast.outsider.email)
    assert enter(signed_in(cast.outsider), recovery[0]).url == reverse("home")


def test_deactivation_ends_sessions_and_invitations_for_good(cast, trial, client_of):
    first, second = client_of(cast.coordinator), client_of(cast.coordinator)
    actions.invite(cast.coordinator, trial, "new@example.org", Role.TMG_MEMBER)
    assert "No one can now invite people to SIMULATED" in act("deactivate", cast.coordinator.email)
    assert lands_on(first) == "sign-in"
    assert "password is wrong" in try_password(cast.coordinator.email, PASSWORD).text
    assert not Invitation.objects.outstanding().exists()
    act("reactivate", cast.coordinator.email)
    assert (lands_on(second), lands_on(signed_in(cast.coordinator))) == ("sign-in", "enter-code")


def test_mistakes_are_explained(cast):
    with pytest.raises(CommandError, match="No account has the address"):
        act("unlock", "nobody@example.org")
    with pytest.raises(CommandError, match="has no second factor"):
        act("remove-second-factor", cast.outsider.email)
    with pytest.raises(management.CommandError, match="No one sets another person's password"):
        management.call_command("changepassword", cast.outsider.email)
