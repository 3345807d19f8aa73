"""Encryption at rest, for stored files and for closed text in the database."""

from monitoring.encryption.errors import EncryptionError
from monitoring.encryption.fields import EncryptedTextField

__all__ = ["EncryptedTextField", "EncryptionError"]
