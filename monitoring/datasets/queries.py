"""The query list as the server keeps it: without its headers, and no longer than a person could work with."""

import csv
import io
from collections.abc import Iterator, Sequence, Set

from analyses.blinding import Access
from analyses.problems import Problem

MOST_ROWS = 100_000
"""For each access apart, so that restricted findings take no room from the rest."""
_FEWEST_ROWS = 5


def lines(problems: Sequence[Problem]) -> str:
    from analyses.report.queries import query_list

    shares = {access: _share([_size(each) for each in problems if each.access is access]) for access in Access}
    text = query_list(part for problem in problems for part in _shortened(problem, shares[problem.access]))
    return text.partition("\r\n")[2]


def within(stored: str, clearance: Set[Access]) -> str:
    csv.field_size_limit(2**31 - 1)
    kept = io.StringIO()
    csv.writer(kept).writerows(row for row in csv.reader(io.StringIO(stored, newline="")) if row[-1] in clearance)
    return kept.getvalue()


def as_file(*parts: str) -> str:
    """Without the byte-order mark, Excel misreads accents."""
    from analyses.report.queries import query_list

    return "".join(["\ufeff", query_list([]), *parts])


def _size(problem: Problem) -> int:
    return max(map(len, (problem.rows, problem.ids, problem.values)))


def _share(sizes: list[int]) -> int:
    """The most rows that one finding may have. What the short ones do not need goes to the long ones."""
    left = MOST_ROWS
    for done, size in enumerate(sorted(sizes)):
        if size > (share := left // (len(sizes) - done)):
            return max(share, _FEWEST_ROWS)
        left -= size
    return MOST_ROWS


def _shortened(problem: Problem, most: int) -> Iterator[Problem]:
    yield problem.model_copy(update={name: getattr(problem, name)[:most] for name in ("rows", "ids", "values")})
    if (rest := _size(problem) - most) > 0:
        message = f"{rest:,} more like these are left out. `trialstats check --queries` lists them all."
        yield problem.model_copy(update={"rows": (), "ids": (), "values": (), "place": "", "message": message})
