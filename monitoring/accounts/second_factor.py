"""Setting up and checking a person's second factor."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.timesince import timeuntil

from monitoring.access.models import Membership, User
from monitoring.access.rules import Refusal
from monitoring.accounts import codes
from monitoring.accounts.models import Authenticator, RecoveryCode
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record

RECOVERY_CODES = 10
TRIES = 5
FIRST_PAUSE = timedelta(minutes=15)
MOST_DOUBLINGS = 6


def authenticator_of(user: User) -> Authenticator | None:
    return Authenticator.objects.filter(user=user).defer("key").first()


def is_required(user: User) -> bool:
    """A role that waits for approval counts, so that an account is protected before anyone vouches for it."""
    return not settings.DEMO and Membership.objects.current().closed().filter(user=user).exists()


@transaction.atomic
def enrol(actor: User, key: str, code: str) -> tuple[Authenticator, list[str]]:
    """Replaces any earlier app and ends every session. The recovery codes cannot be read again."""
    if (step := codes.matching_step(key, code)) is None:
        raise Refusal("That code is wrong. Scan the square again, and check that your device’s clock is right.")
    actor.end_sessions()
    replaced, _ = Authenticator.objects.filter(user=actor).delete()
    authenticator = Authenticator.objects.create(user=actor, key=key, last_step=step)
    record(actor, None, Topic.ACCOUNT, "Replaced their authenticator app" if replaced else "Set up a second factor")
    return authenticator, _draw_recovery_codes(authenticator)


@transaction.atomic
def renew_recovery_codes(authenticator: Authenticator) -> list[str]:
    record(authenticator.user, None, Topic.ACCOUNT, "Drew new recovery codes")
    return _draw_recovery_codes(authenticator)


def verify(authenticator: Authenticator, code: str) -> None:
    """Takes the app's code or a recovery code. The refusal is raised after the commit, so that a failure counts."""
    with transaction.atomic():
        authenticator.refresh_from_db(from_queryset=Authenticator.objects.select_for_update())
        if not _is_locked(authenticator):
            if sentence := _spend(authenticator, code):
                authenticator.failures = 0
            else:
                _count_failure(authenticator)
            authenticator.save(update_fields=["last_step", "failures", "locked_until"])
            record(authenticator.user, None, Topic.ACCOUNT, sentence or "Gave a wrong code")
            if sentence:
                return
    if authenticator.locked_until and _is_locked(authenticator):
        wait = timeuntil(authenticator.locked_until + timedelta(minutes=1))
        raise Refusal(f"Too many wrong codes. Try again in {wait}.")
    raise Refusal("That code is wrong, or has been used already.")


def _is_locked(authenticator: Authenticator) -> bool:
    return authenticator.locked_until is not None and authenticator.locked_until > timezone.now()


def _spend(authenticator: Authenticator, code: str) -> str | None:
    if step := codes.matching_step(authenticator.key, code, after=authenticator.last_step):
        authenticator.last_step = step
        return "Passed the second factor"
    spent, _ = authenticator.recovery_codes.filter(digest=codes.digest_of(code)).delete()
    return "Used a recovery code" if spent else None


def _count_failure(authenticator: Authenticator) -> None:
    """Each pause doubles the last, since at a steady rate a million codes would give way within months."""
    authenticator.failures += 1
    rounds, tried = divmod(authenticator.failures, TRIES)
    if not tried:
        authenticator.locked_until = timezone.now() + FIRST_PAUSE * 2 ** min(rounds - 1, MOST_DOUBLINGS)


def _draw_recovery_codes(authenticator: Authenticator) -> list[str]:
    drawn = [codes.new_recovery_code() for _ in range(RECOVERY_CODES)]
    authenticator.recovery_codes.all().delete()
    RecoveryCode.objects.bulk_create(
        RecoveryCode(authenticator=authenticator, digest=codes.digest_of(code)) for code in drawn
    )
    return drawn
