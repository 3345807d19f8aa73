"""Whether whoever holds an extract has sealed data in hand, wherever in it they are. The answer is itself sealed."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from analyses.blinding import Access
from analyses.extract.cells import Cell, Grid, Layout, Unreadable
from analyses.extract.files import Contents, Source
from analyses.extract.framing import wanted_columns
from analyses.extract.levels import level_matcher
from analyses.extract.locating import Search
from analyses.plan.schema import Plan
from analyses.plan.spelling import canonical
from analyses.plan.variables import ALLOCATION, PARTICIPANTS

_COMMONPLACE = {"yes", "no", "true", "false", "none", "low", "medium", "high", "left", "right"}
_SHORTEST_NAME = 3
_MOSTLY = 0.9


def holds_sealed_data(plan: Plan, folder: Path) -> bool:
    """What cannot be read does not count, and nor does a column that is left blank."""
    try:
        contents = Contents(folder)
    except (Unreadable, OSError):
        return False
    names = [*contents.faults, *(str(file.name) for file in contents.files)]
    if any(_is_allocation(PurePosixPath(name).stem) for name in names):
        return True
    if any(file.is_allocation for file in contents.files):
        return True
    declared: dict[Source, set[str]] = {}
    for table in plan.tables:
        with suppress(Unreadable, OSError):
            (search := Search(plan, table)).locate(folder)
            declared.setdefault(search.source, set()).update(map(canonical, _headers(plan, table)))
            if (sealed := _sealed_headers(plan, table)) and _has_values(
                search.read(folder, _headers(plan, table)), sealed
            ):
                return True
    return any(_gives_away(plan, contents, source, declared.get(source)) for source in _sources(contents))


def _is_allocation(name: str) -> bool:
    return canonical(name) == ALLOCATION


def _headers(plan: Plan, table: str) -> set[str]:
    return {column.place.header for column in wanted_columns(plan, table, table, Access.SEALED).values()}


def _sealed_headers(plan: Plan, table: str) -> set[str]:
    columns = wanted_columns(plan, table, table, Access.SEALED).values()
    return {column.place.header for column in columns if column.variable.access is Access.SEALED}


def _has_values(grid: Grid, headers: Collection[str]) -> bool:
    sought = set(map(canonical, headers))
    columns = (cells for header, cells in grid.columns.items() if canonical(header) in sought)
    return any(not cell.blank for cells in columns for cell in cells.distinct)


def _sources(contents: Contents) -> Iterator[Source]:
    """Hidden sheets too."""
    for file in contents.readable:
        with suppress(Unreadable, OSError):
            sheets = contents.sheets(file)
            yield from (Source(str(file.name), name) for name in ([""] if sheets is None else [s.name for s in sheets]))


def _gives_away(plan: Plan, contents: Contents, source: Source, declared: set[str] | None) -> bool:
    """Of what the plan does not declare. Only the columns whose first rows raise a doubt are read to the end."""
    if _is_allocation(source.sheet):
        return True
    try:
        top = contents.read(source, None, Layout(sample=True))
        if declared is None and _is_copy(plan, top):
            return True
        others = {header: cells for header, cells in top.columns.items() if canonical(header) not in (declared or ())}
        for factor in plan.design.factors:
            arms = _Arms(plan, factor)
            doubtful = [header for header, cells in others.items() if arms.found(header, cells.distinct)]
            if doubtful and arms.are_in(contents.read(source, doubtful), doubtful):
                return True
    except (Unreadable, OSError):
        return False
    return False


def _is_copy(plan: Plan, grid: Grid) -> bool:
    """Of one of the plan's tables, with its sealed values: it has the id, and most of the other headers."""
    present = set(map(canonical, grid.headers))
    for name, table in plan.tables.items():
        own = set(map(canonical, _headers(plan, name))) - {canonical(table.id)}
        is_like = (not table.id or canonical(table.id) in present) and 2 * len(own & present) > len(own) > 1
        if is_like and _has_values(grid, _sealed_headers(plan, name)):
            return True
    return False


class _Arms:
    """One factor's arms, as a file may spell them."""

    def __init__(self, plan: Plan, factor: str) -> None:
        design, people = plan.design.factors[factor], plan.tables[PARTICIPANTS]
        columns = {name: people.columns[name] for name in (design.allocated, design.received) if name in people.columns}
        self.headers = {canonical(column.source or str(name)) for name, column in columns.items()}
        self.by_spelling = {arm: arm for arm in plan.arms(factor)}
        for column in columns.values():
            self.by_spelling |= column.levels
        self.count = len(plan.arms(factor))
        self._match = level_matcher(self.by_spelling)

    def found(self, header: str, cells: list[Cell]) -> set[str]:
        return {arm for cell in cells if (arm := self._arm(header, cell))}

    def are_in(self, grid: Grid, headers: list[str]) -> bool:
        """A list of the arms, with one row for each, says no more than the plan does."""
        for header in (header for header in headers if header in grid.columns):
            cells = grid.columns[header]
            arms = cells.where(bool(self._arm(header, cell)) for cell in cells.distinct).sum()
            filled = cells.where(not cell.blank for cell in cells.distinct).sum()
            if len(self.found(header, cells.distinct)) > 1 and arms > self.count and arms >= _MOSTLY * filled:
                return True
        return False

    def _arm(self, header: str, cell: Cell) -> str | None:
        """Codes such as 1, A and Yes could be of anything, except under the arm's own header."""
        for spelling in filter(None, map(self._match, filter(None, [cell.label, cell.text]))):
            is_name = sum(map(str.isalpha, spelling)) >= _SHORTEST_NAME and canonical(spelling) not in _COMMONPLACE
            if is_name or canonical(header) in self.headers:
                return self.by_spelling[spelling]
        return None
