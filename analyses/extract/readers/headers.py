"""Which row of a sheet or a text file holds the headers, and which of them the plan means."""

from collections.abc import Collection, Sequence

from analyses.plan.spelling import canonical, matcher, trimmed

__all__ = ["FIRST_ROWS", "canonical", "find", "named", "respelt"]

FIRST_ROWS = 500
"""How far down to look. OpenClinica's header table has a row for each event and form."""

_OPENCLINICA_TITLE = "dataset name"
_OPENCLINICA_HEADERS = ("study subject id", "subjid", "subject unique id")


def find(first_rows: Sequence[Sequence[str]], wanted: Collection[str] | None) -> int:
    """The position among `first_rows` of the headers.

    It is the first row that has most of `wanted`, so the data below it have no say.
    """
    if wanted is None:
        return _by_shape(first_rows)
    sought = {canonical(header) for header in wanted}
    counts = []
    for row in first_rows:
        counts.append(named(row, sought))
        if 2 * counts[-1] > len(sought):
            return len(counts) - 1
    filled = [sum(map(bool, map(trimmed, row))) for row in first_rows]
    fallbacks = (counts, [count > 1 for count in filled], filled)
    return next((position for flags in fallbacks for position, flag in enumerate(flags) if flag), 0)


def named(row: Sequence[str], sought: set[str]) -> int:
    """How many of these canonical headers the row has."""
    return len(sought.intersection(map(canonical, row)))


def _by_shape(rows: Sequence[Sequence[str]]) -> int:
    """A title is narrower than the table below it."""
    starts = [canonical(row[0]) if row else "" for row in rows]
    if starts and starts[0].startswith(_OPENCLINICA_TITLE):
        for position, start in enumerate(starts):
            if start in _OPENCLINICA_HEADERS:
                return position
    filled = [[place for place, text in enumerate(row, 1) if trimmed(text)] for row in rows]
    margin = min((places[0] for places in filled if places), default=1) - 1
    widest = max((places[-1] - margin for places in filled if places), default=0)
    fullest = max(map(len, filled), default=0)
    for position, places in enumerate(filled):
        if places and 3 * (places[-1] - margin) > 2 * widest and 2 * len(places) >= fullest:
            return position
    return next((position for position, places in enumerate(filled) if len(places) == fullest), 0)


def respelt(headers: Sequence[str], wanted: Collection[str] | None) -> list[str]:
    """The file's headers, trimmed, with each that the plan asks for in the plan's own spelling."""
    own = [trimmed(header) for header in headers]
    if wanted is None:
        return own
    match, present = matcher(wanted), set(own)
    return [meant if (meant := match(header)) and meant not in present else header for header in own]
