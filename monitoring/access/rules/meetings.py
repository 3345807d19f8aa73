"""Who may arrange meetings, and read and write their records."""

__all__: list[str] = []
