"""Sets the last report's values beside this one's. Tables, rows and columns are matched by name, never by place."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import takewhile
from typing import TypeVar

from analyses.display.blocks import Line, Table
from analyses.display.numbers import Numbers
from analyses.results import NOT_ESTIMABLE, OutputResult

T = TypeVar("T")


def comparable(now: OutputResult, before: OutputResult | None) -> bool:
    """A view's remarks count too: a coded report may show the arms as received at one meeting and not at the next."""
    if before is None or not (now.meaning and now.rows and before.rows):
        return False
    remarks = [[row for row in output.rows if row.statistic == "remark"] for output in (now, before)]
    return now.meaning == before.meaning and remarks[0] == remarks[1]


def with_previous(now: OutputResult, before: OutputResult) -> OutputResult:
    earlier, own = (_unique(_tables(output)) for output in (before, now))
    blocks = list(now.blocks)
    for place, table in enumerate(blocks):
        if isinstance(table, Table) and _name(table) in own:
            old = earlier.get(_name(table))
            if table.listing:
                blocks[place] = _marked(table, old or table.model_copy(update={"lines": []}))
            elif old:
                blocks[place] = beside(table, old)
    return now.model_copy(update={"blocks": blocks})


def listed(output: OutputResult) -> list[Line]:
    return [line for block in output.blocks if isinstance(block, Table) and block.listing for line in block.lines]


def gone(now: Sequence[Line], before: Sequence[Line]) -> int:
    return len({line.identity for line in before} - {line.identity for line in now})


def beside(table: Table, old: Table) -> Table:
    columns, earlier, own = _columns(table, old), _unique(_rows(old)), _unique(_rows(table))
    lines = []
    for name, line in _rows(table):
        was = earlier[name].cells if name in earlier and name in own else []
        pairs = [(place, was[then]) for place, then in columns.items() if place < len(line.cells) and then < len(was)]
        previous = {
            place: cell for place, cell in pairs if place and (isinstance(cell, Numbers) or cell == NOT_ESTIMABLE)
        }
        lines.append(line.model_copy(update={"previous": previous}))
    return table.model_copy(update={"lines": lines})


def _marked(table: Table, old: Table) -> Table:
    columns, earlier, lines = _columns(table, old), {line.identity: line for line in old.lines}, []
    for line in table.lines:
        if (was := earlier.get(line.identity)) is None:
            lines.append(line.model_copy(update={"change": "new"}))
            continue
        # A column's decimals follow its other rows, so numbers are compared by value.
        cells = {place: (line.cells[place], was.cells[then]) for place, then in columns.items()}
        previous = {
            at: then
            for at, (now, then) in cells.items()
            if getattr(now, "values", now) != getattr(then, "values", then)
        }
        lines.append(line.model_copy(update={"change": "changed" if previous else "", "previous": previous}))
    missing = gone(table.lines, old.lines)
    notes = [f"Rows in the last meeting's report that are no longer listed: {missing:,}."] * bool(missing)
    return table.model_copy(update={"lines": lines, "footnotes": [*table.footnotes, *notes]})


def _name(table: Table) -> Hashable:
    return table.title, table.listing, table.columns[0].label


def _tables(output: OutputResult) -> Iterator[tuple[Hashable, Table]]:
    return ((_name(block), block) for block in output.blocks if isinstance(block, Table))


def _columns(table: Table, old: Table) -> dict[int, int]:
    """For a column's place now, its place before."""
    now, before = (
        _unique(((column.span, column.label), place) for place, column in enumerate(each.columns))
        for each in (table, old)
    )
    return {place: before[name] for name, place in now.items() if name in before}


def _rows(table: Table) -> Iterator[tuple[Hashable, Line]]:
    """A row is known by its leading columns of words, under its subheading and the rows that it is indented from."""
    words = 1 + len(list(takewhile(lambda column: column.text, table.columns[1:])))
    above: list[tuple[float, tuple[str, ...]]] = []
    for line in table.lines:
        depth = line.indent - 0.5 * (len(line.cells) == 1 or line.leads)
        above = [*(each for each in above if each[0] < depth), (depth, tuple(map(str, line.cells[:words])))]
        yield (line.link, *(label for _, label in above)), line


def _unique(named: Iterator[tuple[Hashable, T]]) -> dict[Hashable, T]:
    """Those that share a name cannot be told apart, so none of them is matched."""
    pairs = list(named)
    times = Counter(name for name, _ in pairs)
    return {name: each for name, each in pairs if times[name] == 1}
