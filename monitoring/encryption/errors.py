class EncryptionError(Exception):
    """The message is for the server's administrator, and holds neither a key nor trial data."""


class NoKeyError(EncryptionError):
    """The key file is absent or unreadable."""


class WrongKeyError(EncryptionError):
    """The data were encrypted with a key that is not in the key file."""


class DamagedError(EncryptionError):
    """The data are not what was stored under that name."""
