"""Rows that cannot be changed or removed once they are settled."""

from typing import Any, ClassVar, TypeVar

from django.db import models


class Settled(Exception):
    """A fault in the program: the rules refuse such a change before it is tried."""


class Altered(Exception):
    """What is stored for a report is not what was stored when it was made or released."""


class Unchanging(models.Model):
    SETTLED: ClassVar[models.Q]

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        _refuse_settled(type(self)._base_manager.filter(pk=self.pk))
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        _refuse_settled(type(self)._base_manager.filter(pk=self.pk))
        return super().delete(*args, **kwargs)


M = TypeVar("M", bound=Unchanging)


class UnchangingQuerySet(models.QuerySet[M]):
    def update(self, **fields: Any) -> int:
        _refuse_settled(self)
        return super().update(**fields)

    def delete(self) -> tuple[int, dict[str, int]]:
        _refuse_settled(self)
        return super().delete()


def _refuse_settled(rows: models.QuerySet[M]) -> None:
    """Asks the database, since a copy in memory may be older than the release."""
    if rows.filter(rows.model.SETTLED).exists():
        raise Settled(f"This {rows.model._meta.verbose_name} can no longer change.")
