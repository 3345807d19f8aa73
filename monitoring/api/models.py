from hashlib import sha256
from uuid import uuid4

from django.db import models
from django.utils import timezone

from analyses.blinding import Access
from monitoring.access.models import Membership, Trial, User
from monitoring.encryption import EncryptedTextField


class Token(models.Model):
    """Only its digest is kept, so that a copy of the database opens no door."""

    PREFIX = "trialstats_"

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    membership = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    """The statistician's role under which it was made. It ends with that, and no later role revives it."""
    session_series = models.PositiveIntegerField()
    """Its owner's when it was made, so that whatever ends all their sessions ends it too."""
    name = EncryptedTextField()
    reach = models.CharField(max_length=10)
    """The most restricted `Access` of which it may be told."""
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)
    last_used_at = models.DateTimeField(null=True)
    refusals = models.PositiveSmallIntegerField(default=0)
    """How many tries the audit trail has recorded since it ended."""

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"Token of {self.owner}"

    @staticmethod
    def digest_of(secret: str) -> str:
        """A secret is 256 random bits, so a slow hash would add nothing."""
        return sha256(secret.encode()).hexdigest()

    @classmethod
    def named_by(cls, authorization: str) -> "Token | None":
        """The one in an Authorization header, even if it has ended."""
        scheme, _, secret = authorization.partition(" ")
        if scheme.lower() != "bearer":
            return None
        tokens = cls.objects.select_related("membership__user", "membership__trial").defer("name")
        return tokens.filter(digest=cls.digest_of(secret.strip())).first()

    @property
    def owner(self) -> User:
        return self.membership.user

    @property
    def trial(self) -> Trial:
        return self.membership.trial

    @property
    def reach_in_words(self) -> str:
        return REACHES[Access(self.reach)]

    @property
    def ending(self) -> str:
        """Why it no longer works, to follow "This token". Empty while it does."""
        if self.revoked_at:
            return "was revoked"
        if self.expires_at <= timezone.now():
            return "has expired"
        if self.membership.ended_at:
            return "ended with its owner's role"
        if not self.owner.is_active or self.owner.session_series != self.session_series:
            return "ended when its owner was signed out everywhere"
        return ""


REACHES = {
    Access.OPEN: "Open material only",
    Access.CLOSED: "Also closed findings and dummy reports",
    Access.SEALED: "Everything, with results by arm",
}
