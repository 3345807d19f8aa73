"""One module for each command of `trialstats`."""


class CommandError(Exception):
    """Something that the user can put right. It is shown without a traceback, and the exit status is 2."""
