"""What the DMC reads, and revealing the code. Each action asks the rules and runs in one transaction."""

from collections.abc import Set

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from analyses.blinding import View
from monitoring.access import rules
from monitoring.access.models import Membership, Trial, User
from monitoring.access.roles import CLOSED_ROLES, Role
from monitoring.access.rules import Refusal
from monitoring.audit.topics import Exposure, Topic
from monitoring.audit.trail import record
from monitoring.blind.models import CodeRequest
from monitoring.mail import notify
from monitoring.reports.models import CodeKey, Run


@transaction.atomic
def set_dmc_view(actor: User, trial: Trial, view: View) -> None:
    """Once there are data the change is closed, since it hints at what the DMC has seen."""
    trial.lock()
    rules.set_dmc_view.require(actor, trial)
    if not view.is_closed:
        raise Refusal("A DMC reads either coded or unblinded reports.")
    if view == trial.dmc_view:
        return
    if view == View.CODED and Run.objects.released().filter(trial=trial, view=View.UNBLINDED).exists():
        raise Refusal("An unblinded report has been released to the DMC, which would give the code away.")
    trial.dmc_view = view
    trial.save(update_fields=["dmc_view"])
    record(actor, trial, Topic.TRIAL, f"Set the DMC to read {view} reports", closed=trial.holds_data)
    if trial.holds_data:
        tell(actor, trial, CLOSED_ROLES)


@transaction.atomic
def ask_for_code(actor: User, trial: Trial, reason: str) -> CodeRequest:
    """Asking again while a request waits returns that request."""
    trial.lock()
    rules.ask_for_code.require(actor, trial)
    if not Run.objects.released().filter(trial=trial, view=View.CODED).exists():
        raise Refusal("No coded report has been released, so there is no code to ask for.")
    if not reason.strip():
        raise Refusal("Give a reason for the chair to weigh.")
    if waiting := CodeRequest.objects.filter(trial=trial, asked_by=actor, granted=None).first():
        return waiting
    asked = CodeRequest.objects.create(trial=trial, asked_by=actor, reason=reason.strip())
    record(actor, trial, Topic.TRIAL, "Asked for the code", asked, closed=True)
    tell(actor, trial, {Role.DMC_CHAIR})
    return asked


@transaction.atomic
def decide_on_code(actor: User, asked: CodeRequest, *, grant: bool) -> None:
    """The code goes to the whole DMC, so granting one request grants all that are waiting."""
    trial = asked.trial
    trial.lock()
    rules.decide_on_code.require(actor, trial)
    asked.refresh_from_db()
    if asked.granted == grant:
        return
    if asked.granted is not None:
        raise Refusal("This request has already been decided.")
    waiting = CodeRequest.objects.filter(trial=trial, granted=None)
    (waiting if grant else waiting.filter(pk=asked.pk)).update(
        granted=grant, decided_by=actor, decided_at=timezone.now()
    )
    sentence = "Revealed the code to the DMC" if grant else "Declined to reveal the code"
    record(actor, trial, Topic.TRIAL, sentence, asked, closed=True)
    tell(actor, trial, rules.DMC)


@transaction.atomic
def look_at_code(actor: User, trial: Trial) -> list[tuple[str, str]]:
    rules.see_code.require(actor, trial)
    record(actor, trial, Topic.VIEW, "Viewed the code", closed=True, exposure=Exposure.UNBLINDED)
    return CodeKey.objects.get(trial=trial).load().meanings()


def tell(actor: User, trial: Trial, roles: Set[Role]) -> None:
    """Always with the same link, so that an e-mail does not say what it is about."""
    others = Membership.objects.active().filter(trial=trial, role__in=roles).exclude(user=actor)
    notify([held.user for held in others.select_related("user")], trial, reverse("blind", args=[trial.pk]))
