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

    def covers(self, other: "Access") -> bool:
        """Whether someone cleared for this may see `other` too."""
        return self.rank >= other.rank


def strictest(levels: Iterable[Access]) -> Access:
    return max(levels, key=lambda access: access.rank, default=Access.OPEN)


class View(StrEnum):
    OPEN = "open"
    UNBLINDED = "unblinded"

    @property
    def is_closed(self) -> bool:
        """Whether a report in this view is for the closed session only."""
        return self is View.UNBLINDED

    @property
    def ceiling(self) -> Access:
        """The most restricted data that the view holds."""
        return Access.SEALED if self is View.UNBLINDED else Access.OPEN
