"""Who may give, approve and end roles."""

from monitoring.access.models import Invitation, Membership, Trial, User
from monitoring.access.roles import CLOSED_ROLES, STATISTICIANS, Role
from monitoring.access.rules.blind import DMC, dmc_is_coded
from monitoring.access.rules.rule import Forbidden, Refusal, Rule, require_role, roles

__all__ = ["accept_invitation", "approve_closed_role", "end_role", "hold_role", "keep_code_from_dmc", "manage_people"]


@Rule
def manage_people(user: User, trial: Trial) -> None:
    """A trial's creator stands in while it has no coordinator."""
    coordinators = Membership.objects.active().filter(trial=trial, role=Role.COORDINATOR, user__is_active=True)
    stands_in = trial.created_by_id == user.pk and not coordinators.exists()
    allowed = set(Role) if stands_in else {Role.COORDINATOR}
    require_role(user, trial, allowed, "Only the trial's coordinator invites and removes people.")


@Rule
def approve_closed_role(user: User, trial: Trial) -> None:
    """Until someone has held a closed role, the person who supplied the data answers for them."""
    nobody_yet = not Membership.objects.ever_held().closed().filter(trial=trial).exists()
    allowed = STATISTICIANS if nobody_yet and trial.first_uploader_id == user.pk else CLOSED_ROLES
    require_role(user, trial, allowed, "Only someone who holds a closed role can approve another.")


@Rule
def keep_code_from_dmc(approver: User, membership: Membership) -> None:
    """An independent statistician knows the code, so putting one on a coded DMC is the chair's decision."""
    user, trial, role = membership.user, membership.trial, Role(membership.role)
    past = Membership.objects.ever_held().filter(trial=trial, user=user, role=Role.INDEPENDENT_STATISTICIAN)
    knows_code = role is Role.INDEPENDENT_STATISTICIAN or past.exists()
    on_dmc = (roles(user, trial) | {role}) & DMC
    if knows_code and on_dmc and dmc_is_coded(trial) and Role.DMC_CHAIR not in roles(approver, trial):
        raise Refusal(f"{user} would be on the DMC and know the code, so only the chair can approve this role.")


@Rule
def end_role(user: User, membership: Membership) -> None:
    """Whoever could approve a role that is waiting can also decline it."""
    if not (membership.awaits_approval and approve_closed_role.allows(user, membership.trial)):
        manage_people.require(user, membership.trial)


@Rule
def hold_role(user: User, trial: Trial, role: Role) -> None:
    history = Membership.objects.filter(trial=trial, user=user)
    if role.is_closed and history.current().blinded().exists():
        raise Refusal(f"{user.email} has a blinded role in this trial, and no one holds a closed role as well.")
    if role.is_closed:
        return
    if history.current().closed().exists():
        raise Refusal(f"{user.email} has been given a closed role in this trial, so cannot take a blinded one.")
    if history.ever_held().closed().exists() and trial.unblinded_at is None:
        raise Refusal(f"{user.email} has held a closed role, so cannot take a blinded one before final unblinding.")


@Rule
def accept_invitation(user: User, invitation: Invitation) -> None:
    if user.email != invitation.email:
        raise Forbidden("This invitation is for someone else. Sign out, then pass the link to them.")
    hold_role.require(user, invitation.trial, Role(invitation.role))
