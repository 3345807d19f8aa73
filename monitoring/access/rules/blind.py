"""Who may reveal the code, lock the data and unblind the trial."""

from analyses.blinding import View
from monitoring.access.models import Trial, User
from monitoring.access.roles import CLOSED_ROLES, STATISTICIANS, Role
from monitoring.access.rules.rule import Forbidden, Hidden, Refusal, Rule, require_role, roles

__all__ = [
    "AGREE_TO_UNBLINDING",
    "DMC",
    "agree_to_unblinding",
    "ask_for_code",
    "could_leak",
    "decide_on_code",
    "lock_data",
    "prepare_final_report",
    "propose_unblinding",
    "see_code",
    "see_code_requests",
    "see_dmc_view",
    "set_dmc_view",
    "withdraw_unblinding",
]

DMC = frozenset({Role.DMC_CHAIR, Role.DMC_MEMBER})
AGREE_TO_UNBLINDING = STATISTICIANS | {Role.COORDINATOR, Role.TSC_MEMBER, Role.DMC_CHAIR}
_WHO_DECIDES = "The coordinator, a statistician, a TSC member or the DMC chair decides on final unblinding."


def could_leak(user: User, trial: Trial) -> bool:
    """Whether this person's words could unblind others. It goes by role, since what they have seen is closed."""
    return not trial.unblinded_at and bool(roles(user, trial) & CLOSED_ROLES)


def is_code_revealed(trial: Trial) -> bool:
    return Trial.objects.filter(pk=trial.pk, code_requests__granted=True).exists()


def dmc_is_coded(trial: Trial) -> bool:
    """Whether an unblinded report would tell the DMC something that it is not to know."""
    return trial.dmc_view == View.CODED and not trial.unblinded_at and not is_code_revealed(trial)


@Rule
def see_dmc_view(user: User, trial: Trial) -> None:
    """A change from coded to unblinded reports would hint at the results."""
    readers = CLOSED_ROLES if trial.holds_data and not trial.unblinded_at else set(Role)
    require_role(user, trial, readers, "Once a trial has data, what its DMC reads is closed.")


@Rule
def set_dmc_view(user: User, trial: Trial) -> None:
    if not trial.holds_data:
        setters = STATISTICIANS | {Role.COORDINATOR, Role.DMC_CHAIR}
        require_role(user, trial, setters, "The coordinator, a statistician or the chair sets what the DMC reads.")
        return
    require_role(user, trial, CLOSED_ROLES, "Once a trial has data, only someone with a closed role changes this.")
    if trial.dmc_view == View.CODED:
        require_role(user, trial, {Role.DMC_CHAIR}, "Going from coded to unblinded reports is the chair's decision.")
    _require_blind(trial)


@Rule
def see_code_requests(user: User, trial: Trial) -> None:
    """The answer to anyone else is the same whether or not there are any."""
    if not roles(user, trial) & DMC:
        raise Hidden


@Rule
def ask_for_code(user: User, trial: Trial) -> None:
    see_code_requests.require(user, trial)
    if is_code_revealed(trial):
        raise Refusal("The code has already been revealed.")


@Rule
def decide_on_code(user: User, trial: Trial) -> None:
    see_code_requests.require(user, trial)
    require_role(user, trial, {Role.DMC_CHAIR}, "Only the chair decides whether the code is revealed.")


@Rule
def see_code(user: User, trial: Trial) -> None:
    see_code_requests.require(user, trial)
    if not is_code_revealed(trial):
        raise Forbidden("The chair has not revealed the code.")


@Rule
def lock_data(user: User, trial: Trial) -> None:
    """Or unlock them."""
    require_role(user, trial, STATISTICIANS, "Only the trial's statisticians lock and unlock its data.")
    _require_blind(trial)


@Rule
def prepare_final_report(user: User, trial: Trial) -> None:
    """With a closed role in every pair, a coordinator cannot unblind a trial by inviting a second self."""
    only = "Only an independent statistician proposes final unblinding."
    require_role(user, trial, {Role.INDEPENDENT_STATISTICIAN}, only)


@Rule
def propose_unblinding(user: User, trial: Trial) -> None:
    prepare_final_report.require(user, trial)
    _require_blind(trial)
    if not trial.locked_at:
        raise Refusal("Lock the data first.")


@Rule
def agree_to_unblinding(user: User, trial: Trial, proposer: User) -> None:
    require_role(user, trial, AGREE_TO_UNBLINDING, _WHO_DECIDES)
    if user == proposer:
        raise Forbidden("Someone other than its proposer must agree to final unblinding.")


@Rule
def withdraw_unblinding(user: User, trial: Trial) -> None:
    require_role(user, trial, AGREE_TO_UNBLINDING, _WHO_DECIDES)
    _require_blind(trial)


def _require_blind(trial: Trial) -> None:
    if trial.unblinded_at:
        raise Refusal("The trial has been unblinded, so this can no longer change.")
