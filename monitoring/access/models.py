from datetime import datetime, timedelta
from hashlib import sha256
from typing import Any, ClassVar, Self
from uuid import uuid4

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from monitoring.access.roles import CLOSED_ROLES, Role


def canonical_email(address: str) -> str:
    """One spelling per address, so that a change of case cannot make a second person."""
    return address.strip().lower()


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=canonical_email(username or ""))

    def create_user(self, email: str, name: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(email=canonical_email(email), name=name, **fields)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, email: str, name: str, password: str | None = None) -> "User":
        return self.create_user(email, name, password, is_superuser=True)


class User(AbstractBaseUser):
    email = models.EmailField("e-mail address", unique=True)
    name = models.CharField(max_length=150)
    is_active = models.BooleanField(default=True)
    is_superuser = models.BooleanField(default=False)
    """Set by `createsuperuser`. No rule reads it: running the server gives no right to trial data."""
    session_series = models.PositiveIntegerField(default=0)
    """Only sessions begun under the present number are valid."""

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_session_auth_hash(self) -> str:
        return salted_hmac("session", f"{self.session_series} {self.password}", algorithm="sha256").hexdigest()

    def end_sessions(self) -> None:
        User.objects.filter(pk=self.pk).update(session_series=models.F("session_series") + 1)
        self.refresh_from_db(fields=["session_series"])


class Trial(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    name = models.CharField(max_length=200)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    first_uploader = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    """Whoever supplied the first accepted extract."""
    dmc_view = models.CharField(max_length=20, default="unblinded")
    """Whether its DMC reads `coded` or `unblinded` reports."""
    locked_at = models.DateTimeField(null=True)
    unblinded_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["name", "created_at"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("trial", args=[self.pk])

    @property
    def holds_data(self) -> bool:
        return self.first_uploader_id is not None

    def lock(self) -> None:
        """Make other changes to this trial wait for the current transaction, and catch up with earlier ones."""
        self.refresh_from_db(from_queryset=Trial.objects.select_for_update())


class MembershipQuerySet(models.QuerySet["Membership"]):
    def current(self) -> Self:
        """In force, or waiting for approval."""
        return self.filter(ended_at=None)

    def ever_held(self) -> Self:
        return self.exclude(started_at=None)

    def active(self) -> Self:
        return self.current().ever_held()

    def waiting(self) -> Self:
        return self.current().filter(started_at=None)

    def closed(self) -> Self:
        return self.filter(role__in=CLOSED_ROLES)

    def blinded(self) -> Self:
        return self.exclude(role__in=CLOSED_ROLES)


class Membership(models.Model):
    """One person's time in one role. Ended ones are kept: who has been unblinded must never be forgotten."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    trial = models.ForeignKey(Trial, models.PROTECT, related_name="+")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    role = models.CharField(max_length=30, choices=Role)
    invited_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    started_at = models.DateTimeField(null=True)
    ended_at = models.DateTimeField(null=True)

    objects = MembershipQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["trial", "user", "role"], condition=models.Q(ended_at=None), name="role_held_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.user}, {self.get_role_display()}"

    @property
    def is_closed(self) -> bool:
        return Role(self.role).is_closed

    @property
    def awaits_approval(self) -> bool:
        return self.started_at is None and self.ended_at is None


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def outstanding(self) -> Self:
        return self.filter(spent_at=None, created_at__gt=timezone.now() - Invitation.LIFETIME)

    def for_token(self, token: str) -> Self:
        return self.outstanding().filter(digest=Invitation.digest_of(token))


class Invitation(models.Model):
    """A single-use link. Only its digest is kept, so that a copy of the database opens no door."""

    LIFETIME = timedelta(days=7)

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    trial = models.ForeignKey(Trial, models.PROTECT, related_name="+")
    email = models.EmailField()
    role = models.CharField(max_length=30, choices=Role)
    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    spent_at = models.DateTimeField(null=True)
    """When it was accepted, withdrawn or replaced."""

    objects = InvitationQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.email}, {self.get_role_display()}"

    @property
    def expires_at(self) -> datetime:
        return self.created_at + self.LIFETIME

    @staticmethod
    def digest_of(token: str) -> str:
        return sha256(token.encode()).hexdigest()
