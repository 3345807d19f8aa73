"""Who may reveal the code, lock the data and unblind the trial."""

__all__: list[str] = []
