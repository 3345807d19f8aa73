"""What an entry of the audit trail is about."""

from django.db import models


class Topic(models.TextChoices):
    ACCOUNT = "account"
    ROLE = "role"
    TOKEN = "token"
    TRIAL = "trial"
    PLAN = "plan"
    UPLOAD = "upload"
    RUN = "run"
    RELEASE = "release"
    MEETING = "meeting"
    VIEW = "view"
    DOWNLOAD = "download"
    REFUSAL = "refusal"


class Exposure(models.TextChoices):
    """What the actor was shown, or supplied."""

    NONE = ""
    CODED = "coded"
    UNBLINDED = "unblinded"
