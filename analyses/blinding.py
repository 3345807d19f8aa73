"""How restricted a column is, and what each view of the data may hold."""

from collections.abc import Iterable
from enum import StrEnum


class Access(StrEnum):
    OPEN = "open"
    CLOSED = "closed"
    SEALED = "sealed"

    @property
    def rank(self) -> int:
        return list(Access).index(self)


def strictest(levels: Iterable[Access]) -> Access:
    return max(levels, key=lambda access: access.rank, default=Access.OPEN)


class View(StrEnum):
    OPEN = "open"
    UNBLINDED = "unblinded"

    @property
    def is_closed(self) -> bool:
        """Whether a report in this view is for the closed session only."""
        return self is View.UNBLINDED

    def holds(self, access: Access) -> bool:
        return self is View.UNBLINDED or access is Access.OPEN
