"""Second factors. django-otp's own devices keep their keys and recovery codes in clear, so only its TOTP is used."""

from uuid import uuid4

from django.db import models

from monitoring.access.models import User
from monitoring.encryption import EncryptedTextField


class Authenticator(models.Model):
    """A person's authenticator app. A session names the one that it passed, so replacing it unverifies them all."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    user = models.OneToOneField(User, models.PROTECT, related_name="+")
    key = EncryptedTextField()
    """In base 32, as the app is given it."""
    last_step = models.BigIntegerField(default=0)
    """The half-minute of the last code accepted, so that no code works twice."""
    failures = models.PositiveIntegerField(default=0)
    """Wrong codes since the last right one."""
    locked_until = models.DateTimeField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Authenticator of {self.user}"


class RecoveryCode(models.Model):
    """Only a digest is kept, and it is deleted on use."""

    authenticator = models.ForeignKey(Authenticator, models.CASCADE, related_name="recovery_codes")
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"Recovery code of {self.authenticator.user}"
