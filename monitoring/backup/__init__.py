"""A whole server in one encrypted file, which any database that trialstats supports can be filled from."""


class BackupError(Exception):
    """The message is for the server's administrator, and holds neither a key nor trial data."""
