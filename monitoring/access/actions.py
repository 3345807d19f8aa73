"""Every change to trials, roles and accounts. Each action asks the rules and runs in one transaction."""

import secrets
from datetime import timedelta

from django.core.signing import BadSignature, TimestampSigner
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from monitoring import mail
from monitoring.access import rules
from monitoring.access.models import Invitation, Membership, Trial, User, canonical_email
from monitoring.access.roles import Role
from monitoring.access.rules import Hidden, Refusal
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record

FIRST_ACCOUNT_SALT = "first-account"
FIRST_ACCOUNT_LIFETIME = timedelta(days=1)


def first_account_path() -> str | None:
    """A link that makes the server's first account. It stops working once any account exists."""
    if User.objects.exists():
        return None
    return reverse("first-account", args=[TimestampSigner(salt=FIRST_ACCOUNT_SALT).sign(secrets.token_hex(4))])


def check_first_account(token: str) -> None:
    try:
        TimestampSigner(salt=FIRST_ACCOUNT_SALT).unsign(token, max_age=FIRST_ACCOUNT_LIFETIME)
    except BadSignature:
        raise Hidden from None
    if User.objects.exists():
        raise Hidden


@transaction.atomic
def create_first_account(token: str, email: str, name: str, password: str) -> User:
    check_first_account(token)
    user = User.objects.create_user(email, name, password)
    record(user, None, Topic.ACCOUNT, "Made the server’s first account")
    return user


@transaction.atomic
def create_trial(actor: User, name: str, role: Role = Role.COORDINATOR) -> Trial:
    trial = Trial.objects.create(name=name, created_by=actor)
    membership = Membership.objects.create(trial=trial, user=actor, role=role, started_at=timezone.now())
    record(actor, trial, Topic.TRIAL, "Created the trial")
    record(actor, trial, Topic.ROLE, "Took a role as the trial’s creator", membership)
    return trial


@transaction.atomic
def invite(actor: User, trial: Trial, email: str, role: Role) -> str:
    """Returns the link's token, which cannot be recovered later."""
    token = _issue_invitation(actor, trial, email, role)
    sentence = f"An invitation is ready for you. This link works once, for {Invitation.LIFETIME.days} days:"
    mail.send([canonical_email(email)], f"{trial}: an invitation", sentence, reverse("invitation", args=[token]))
    return token


def _issue_invitation(actor: User, trial: Trial, email: str, role: Role) -> str:
    """Replaces any earlier link for the same role."""
    trial.lock()
    rules.manage_people.require(actor, trial)
    email = canonical_email(email)
    if invitee := User.objects.filter(email=email).first():
        _check_new_role(invitee, trial, role)
    Invitation.objects.outstanding().filter(trial=trial, email=email, role=role).update(spent_at=timezone.now())
    token = secrets.token_urlsafe(32)
    digest = Invitation.digest_of(token)
    invitation = Invitation.objects.create(trial=trial, email=email, role=role, digest=digest, invited_by=actor)
    record(actor, trial, Topic.ROLE, "Invited someone", invitation)
    return token


@transaction.atomic
def withdraw_invitation(actor: User, invitation: Invitation) -> None:
    invitation.trial.lock()
    rules.manage_people.require(actor, invitation.trial)
    if Invitation.objects.outstanding().filter(pk=invitation.pk).update(spent_at=timezone.now()):
        record(actor, invitation.trial, Topic.ROLE, "Withdrew an invitation", invitation)


def find_invitation(token: str) -> Invitation:
    if invitation := Invitation.objects.for_token(token).first():
        return invitation
    raise Hidden


@transaction.atomic
def accept_invitation(actor: User, token: str) -> Membership:
    """Approval comes after this step, since whoever passed the link on could have used it themselves."""
    invitation = find_invitation(token)
    trial, role = invitation.trial, Role(invitation.role)
    trial.lock()
    rules.accept_invitation.require(actor, invitation)
    if not Invitation.objects.for_token(token).update(spent_at=timezone.now()):
        raise Hidden
    _check_new_role(actor, trial, role)
    started_at = None if role.is_closed and trial.holds_data else timezone.now()
    membership = Membership.objects.create(
        trial=trial, user=actor, role=role, invited_by=invitation.invited_by, started_at=started_at
    )
    if membership.awaits_approval:
        record(actor, trial, Topic.ROLE, "Accepted a role, subject to approval", membership)
        approvers = [person for person in _people(trial) if rules.approve_closed_role.allows(person, trial)]
        mail.notify(approvers, trial, reverse("people", args=[trial.pk]))
    else:
        record(actor, trial, Topic.ROLE, "Accepted a role", membership)
    return membership


@transaction.atomic
def accept_as_newcomer(token: str, name: str, password: str) -> Membership:
    invitation = find_invitation(token)
    invitation.trial.lock()
    if User.objects.filter(email=invitation.email).exists():
        raise Refusal("This address already has an account. Sign in to accept the invitation.")
    user = User.objects.create_user(invitation.email, name, password)
    record(user, None, Topic.ACCOUNT, "Made an account by an invitation")
    return accept_invitation(user, token)


@transaction.atomic
def take_statistician_role(actor: User, trial: Trial) -> Membership:
    """Spares a coordinator who works alone from sending themselves an invitation."""
    return accept_invitation(actor, _issue_invitation(actor, trial, actor.email, Role.TRIAL_STATISTICIAN))


@transaction.atomic
def approve_role(actor: User, membership: Membership) -> None:
    membership.trial.lock()
    rules.approve_closed_role.require(actor, membership.trial)
    membership.refresh_from_db()
    if not membership.awaits_approval:
        raise Refusal("This role is no longer waiting for approval.")
    if membership.user == actor:
        raise Refusal("Someone else must approve your own role.")
    rules.hold_role.require(membership.user, membership.trial, Role(membership.role))
    rules.keep_code_from_dmc.require(actor, membership)
    membership.approved_by, membership.started_at = actor, timezone.now()
    membership.save()
    record(actor, membership.trial, Topic.ROLE, "Approved a closed role", membership)
    mail.notify([membership.user], membership.trial, membership.trial.get_absolute_url())


@transaction.atomic
def end_role(actor: User, membership: Membership) -> None:
    """Ends a role, or declines one that is waiting for approval."""
    trial = membership.trial
    trial.lock()
    membership.refresh_from_db()
    rules.end_role.require(actor, membership)
    if membership.ended_at:
        return
    membership.ended_at = timezone.now()
    membership.save()
    _check_trial_can_go_on(trial)
    record(actor, trial, Topic.ROLE, "Ended a role" if membership.started_at else "Declined a role", membership)
    if not rules.manage_people.allows(membership.user, trial):
        Invitation.objects.outstanding().filter(trial=trial, invited_by=membership.user).update(spent_at=timezone.now())


def _check_new_role(user: User, trial: Trial, role: Role) -> None:
    rules.hold_role.require(user, trial, role)
    if Membership.objects.current().filter(trial=trial, user=user, role=role).exists():
        raise Refusal(f"{user.email} already has this role.")


def _people(trial: Trial) -> set[User]:
    return {held.user for held in Membership.objects.active().filter(trial=trial).select_related("user")}


def _check_trial_can_go_on(trial: Trial) -> None:
    people = _people(trial)
    if not any(rules.manage_people.allows(person, trial) for person in people):
        raise Refusal("No one would be left to invite people. Appoint another coordinator first.")
    if trial.holds_data and not any(rules.approve_closed_role.allows(person, trial) for person in people):
        raise Refusal("No one would be left to approve closed roles. Appoint someone to a closed role first.")
