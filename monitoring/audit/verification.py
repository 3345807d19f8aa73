"""Checking the chains, against themselves and against what someone noted earlier."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from monitoring.audit.models import NO_PREVIOUS, Entry

_NOTED = re.compile(r"(\S+) (\d{1,18}) ([0-9a-f]{64})")


@dataclass(frozen=True)
class Link:
    """An entry's hash vouches for everything before it in its chain."""

    chain: str
    number: int
    digest: str

    def __str__(self) -> str:
        return f"{self.chain} {self.number} {self.digest}"


@dataclass(frozen=True)
class Break:
    chain: str
    number: int
    cause: str

    def __str__(self) -> str:
        return f"Entry {self.number} of {self.chain} {self.cause}."


def verify(noted: Iterable[Link] = ()) -> tuple[list[Link], list[Break]]:
    """The head of each sound chain, and the first break in each of the others."""
    entries = Entry.objects.order_by("chain", "number").iterator()
    ends = {chain: _follow(chain, links) for chain, links in groupby(entries, lambda entry: entry.chain)}
    for fault in _departures(noted):
        end = ends.get(fault.chain)
        if not isinstance(end, Break) or fault.number < end.number:
            ends[fault.chain] = fault
    heads = [end for end in ends.values() if isinstance(end, Link)]
    return heads, [end for end in ends.values() if isinstance(end, Break)]


def read_noted(text: str) -> list[Link]:
    """Reads heads as `verify-audit` prints them, or an export. ValueError names a line that is neither."""
    lines = list(enumerate(text.splitlines(), 1))
    if text.startswith("chain,"):
        rows = csv.DictReader(text.splitlines(keepends=True))
        lines = [(rows.line_num, " ".join(row.get(key) or "?" for key in ("chain", "number", "hash"))) for row in rows]
    return [_link(place, line.strip()) for place, line in lines if line.strip()]


def _link(place: int, line: str) -> Link:
    if match := _NOTED.fullmatch(line):
        return Link(match[1], int(match[2]), match[3])
    raise ValueError(f"Line {place} does not give a chain, a number and a hash.")


def _follow(chain: str, entries: Iterable[Entry]) -> Link | Break:
    head = Link(chain, 0, NO_PREVIOUS)
    for entry in entries:
        if entry.number != head.number + 1:
            return Break(chain, head.number + 1, "is missing")
        if entry.digest != entry.computed_digest():
            return Break(chain, entry.number, "has been changed")
        if entry.previous != head.digest:
            return Break(chain, entry.number, "does not follow from the one before")
        head = Link(chain, entry.number, entry.digest)
    return head


def _departures(noted: Iterable[Link]) -> Iterator[Break]:
    for chain, links in groupby(sorted(noted, key=lambda link: link.chain), lambda link: link.chain):
        stored = dict(Entry.objects.filter(chain=chain).values_list("number", "digest"))
        for link in links:
            if link.number not in stored:
                yield Break(chain, link.number, "was noted, but is missing")
            elif stored[link.number] != link.digest:
                yield Break(chain, link.number, "is not the one that was noted")
