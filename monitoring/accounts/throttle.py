"""Checking passwords, under django-axes. Failures count by account, since a proxy gives everyone one address."""

from collections.abc import Mapping
from typing import Any

from axes.utils import reset
from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from monitoring.access.models import User, canonical_email
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record


class Passwords(ModelBackend):
    """Not reached while an account is locked, so a flood of guesses cannot fill the audit trail."""

    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **others: Any
    ) -> User | None:
        user = super().authenticate(request, username, password, **others)
        if user is None and (meant := User.objects.filter(email=canonical_email(username or "")).first()):
            record(None, None, Topic.ACCOUNT, "A password was refused", meant)
        return user


def counted_as(request: HttpRequest | None, credentials: Mapping[str, str | None] | None) -> str:
    """A digest, because people type their password into the wrong box."""
    address = canonical_email((credentials or {}).get("username") or "")
    return salted_hmac("sign-in failures", address, algorithm="sha256").hexdigest()


def forgive(user: User) -> None:
    reset(username=counted_as(None, {"username": user.email}))
