"""How restricted a column is, and what each view of the data may hold."""

from collections.abc import Iterable
from enum import StrEnum

DUMMY_NOTICE = "The allocation is made up. No difference between these arms means anything."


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
    DUMMY = "dummy"
    CODED = "coded"
    UNBLINDED = "unblinded"

    @property
    def is_closed(self) -> bool:
        """Whether a report in this view is for the closed session only."""
        return self in (View.CODED, View.UNBLINDED)

    @property
    def ceiling(self) -> Access:
        """The most restricted data that the view holds, apart from arms that are made up or coded."""
        return {View.OPEN: Access.OPEN, View.UNBLINDED: Access.SEALED}.get(self, Access.CLOSED)
