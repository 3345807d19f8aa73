"""From a count of events to the rows of a listing that show them."""

from contextlib import suppress
from typing import NamedTuple

from analyses.display.blocks import Step
from analyses.extract.dataset import Positions
from analyses.extract.sample import Sample
from analyses.outputs.building import sheet_of
from analyses.outputs.listing import Listing


class _Listed(NamedTuple):
    output: str
    records: dict[int, int]
    """For each row of the table that it lists, the line's `record`."""


class Steps:
    """Knows only the listings of the same report, so a step leads to nothing that its reader cannot already see."""

    def __init__(self, events: Sample) -> None:
        self._rows, data = events.rows, events.data
        self._listings = []
        for entry in data.plan.entries(data.view):
            if isinstance(entry.output, Listing) and entry.output.table == events.table:
                # A listing that cannot be made says so in its own place.
                with suppress(Exception):
                    listed = sheet_of(entry.output.id, data).listed
                    self._listings.append(_Listed(entry.output.id, {row: place for place, row in enumerate(listed)}))
        every = set(self._rows.tolist())
        self._listings.sort(key=lambda listing: (not every <= listing.records.keys(), len(listing.records)))

    def to(self, events: Positions) -> Step | None:
        """Only to a listing that has them all, so that the rows found are as many as the count."""
        rows = self._rows[events].tolist()
        for output, records in self._listings if rows else ():
            if all(row in records for row in rows):
                return Step(output=output, records=sorted(records[row] for row in rows))
        return None
