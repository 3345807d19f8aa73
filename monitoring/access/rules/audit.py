"""Who may read the audit trail."""

__all__: list[str] = []
