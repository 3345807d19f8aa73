"""Beginning, verifying and ending sessions."""

from django.contrib import auth
from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from monitoring.access.models import User
from monitoring.accounts.models import Authenticator
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record

ACTIVE_AT = "active_at"
PASSED = "authenticator"


@transaction.atomic
def begin(request: HttpRequest, user: User) -> None:
    # Django would keep what an earlier session of the same person had passed.
    request.session.flush()
    auth.login(request, user, "monitoring.accounts.throttle.Passwords")
    request.session[ACTIVE_AT] = timezone.now().timestamp()
    record(user, None, Topic.ACCOUNT, "Signed in")


def mark_verified(request: HttpRequest, authenticator: Authenticator) -> None:
    request.session.cycle_key()
    request.session[PASSED] = str(authenticator.pk)


def is_verified(request: HttpRequest, authenticator: Authenticator) -> bool:
    return bool(request.session.get(PASSED) == str(authenticator.pk))


def end(request: HttpRequest, sentence: str) -> None:
    if isinstance(request.user, User):
        record(request.user, None, Topic.ACCOUNT, sentence)
    auth.logout(request)


@transaction.atomic
def end_others(request: HttpRequest, user: User) -> None:
    user.end_sessions()
    auth.update_session_auth_hash(request, user)
    record(user, None, Topic.ACCOUNT, "Signed out everywhere else")
