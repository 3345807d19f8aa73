"""A draft as YAML with comments, which no YAML library writes. Whatever comes from a file stays text."""

import re
import textwrap
from collections.abc import Iterator, Mapping

from analyses.blinding import Access
from analyses.drafting import adam
from analyses.drafting.outline import DraftColumn, DraftTable, Outline, some
from analyses.drafting.sections import MOST_DESCRIBED, DraftSection, described, sections

_WIDTH = 120
_LONGEST_LABEL = 200
_PLAIN = re.compile(r"[A-Za-z](?:[A-Za-z0-9_ ./()-]*[A-Za-z0-9_)])?")
_NOT_TEXT = {"y", "n", "yes", "no", "on", "off", "true", "false", "null"}

_INTRODUCTION = (
    "A first draft, made from an extract. Check each type, label and level.",
    "Every column is closed or sealed, so the open report has only the number of participants. Give `access: open` to "
    "what the TMG may see, such as baseline data, and list it in an output of an open section. Keep outcomes closed. "
    "Seal whatever could tell the arm: the draft may have missed some.",
)
_FROM_VALUES = "Levels and comments come from the data, closed and sealed too. Read them before you pass this on."
_BLINDED = "No value was copied from the data. A category with no `levels` takes whichever it finds."
_ONE_ARM = (
    "The plan names no arm column, so everyone is reported as one group. Name it under `design`, or draft again with "
    "--arm COLUMN. If the trial has one arm, delete this rule from `checks`."
)


def write(outline: Outline, *, brief: bool = False) -> str:
    """If `brief`, only the columns that are described, and the arms, have labels and levels."""
    planned = sections(outline)
    lines = [line for note in _preamble(outline, brief) for line in (*_comment(note, 0), "#")][:-1]
    lines += ["format: 1", "trial: {title: Untitled trial}", "", "tables:"]
    for table in outline.tables:
        full = [*described(table), outline.allocated, outline.received]
        lines += _table(table, {column.name for column in full if column} if brief else None)
    lines += ["", *_design(outline)]
    if populations := adam.populations(outline):
        lines += ["", "populations:", *(f"  {name}: {_flow(entry)}" for name, entry in populations.items())]
    lines += ["", f"# A summary starts with at most {MOST_DESCRIBED} columns of its table.", "sections:"]
    return "\n".join([*lines, *(line for section in planned for line in _section(section)), ""])


def _preamble(outline: Outline, brief: bool) -> list[str]:
    cut = ["To fit the limit on a plan's size, most columns have no label or levels."] if brief else []
    return [*_INTRODUCTION, _BLINDED if outline.blinded else _FROM_VALUES, *outline.notes, *cut]


def _table(table: DraftTable, full: set[str] | None) -> Iterator[str]:
    yield f"  {_flow(table.name)}:"
    for note in table.notes:
        yield from _comment(note, 4)
    entries = {
        "file": table.source.file,
        "sheet": table.source.sheet,
        "id": table.id if table.linked else "",
        "label": table.label,
        "access": "" if table.access is Access.OPEN else table.access.value,
        "rows": table.rows,
    }
    yield from (f"    {key}: {_flow(value)}" for key, value in entries.items() if value)
    if table.columns:
        yield "    columns:"
    for column in table.columns:
        yield from _comment(" ".join(column.notes), 6)
        yield from _column(column, full is None or column.name in full or bool(column.stated and not column.label))
    if table.derive:
        yield "    derive:"
        yield from (f"      {name}: {_flow(entry)}" for name, entry in table.derive.items())


def _column(column: DraftColumn, in_full: bool) -> Iterator[str]:
    spec, source = column.spec, "" if column.header == column.name else column.header
    # A header that is already in words makes a better label than the name does.
    label = column.label or (source if source.lower() != column.name else "")
    label = "" if label == column.name else label
    is_coded = any(code != label for code, label in spec.levels.items())
    entries = {
        "source": source,
        "type": spec.type,
        "access": column.access.value,
        "label": in_full and (label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"),
        "levels": in_full and (spec.levels if is_coded else list(spec.levels)),
        "decimal_mark": spec.decimal_mark,
        "range": spec.range,
    }
    yield from _entry(f"      {_flow(column.name)}:", entries, 8)


def _design(outline: Outline) -> Iterator[str]:
    if outline.allocated:
        factor = {"allocated": outline.arm_name, "received": outline.received and outline.received.name}
        yield "# Add `site: COLUMN` for tables by site, once that column is open, and a second factor if there is one."
        yield from ("design:", "  factors:", f"    treatment: {_flow(factor)}")
    elif outline.candidates:
        yield from _comment(
            f"Name the arm's column: draft again with --arm COLUMN, or give its name below. It may be one of: "
            f"{some(outline.candidates)}. If the trial has one arm, delete `design`.",
            0,
        )
        yield from ("design:", "  factors:", "    treatment:", "      allocated:")
    else:
        yield "# No column looks like the arm. If one is, draft again with --arm COLUMN, or name it like this:"
        yield "# design: {factors: {treatment: {allocated: COLUMN}}}"
        yield "# Until then, this rule fails for one row, so that each run gives a reminder."
        yield from ("checks:", "  - require: id <> (select min(id) from participants)", "    message: >-")
        yield from textwrap.wrap(_ONE_ARM, _WIDTH, initial_indent=" " * 6, subsequent_indent=" " * 6)


def _section(section: DraftSection) -> Iterator[str]:
    yield f"  - title: {_flow(section.title)}"
    yield from ["    open: true"] * section.open
    yield "    outputs:"
    for output in section.outputs:
        lines = list(_entry("      -", output, 8))
        yield from lines if len(lines) == 1 else [f"      - {lines[1].lstrip()}", *lines[2:]]


def _entry(start: str, entries: Mapping[str, object], indent: int) -> Iterator[str]:
    """On one line if it fits, and otherwise a line for each key, or for each item."""
    if len(line := f"{start} {_flow(entries)}") <= _WIDTH:
        yield line
        return
    yield start
    margin = " " * indent
    for key, value in entries.items():
        if not value:
            continue
        if len(line := f"{margin}{key}: {_flow(value)}") <= _WIDTH or not isinstance(value, list | dict):
            yield line
        elif isinstance(value, list):
            yield from [f"{margin}{key}:", *(f"{margin}  - {_flow(item)}" for item in value)]
        else:
            yield from [f"{margin}{key}:", *(f"{margin}  {_flow(code)}: {_flow(item)}" for code, item in value.items())]


def _flow(value: object) -> str:
    """A mapping leaves out its empty values."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(item)}" for key, item in value.items() if item) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    text = str(value)
    return text if _PLAIN.fullmatch(text) and text.lower() not in _NOT_TEXT else f'"{"".join(map(_escaped, text))}"'


def _escaped(letter: str) -> str:
    if letter in '"\\':
        return f"\\{letter}"
    return letter if letter.isprintable() else letter.encode("unicode-escape").decode()


def _comment(text: str, indent: int) -> list[str]:
    margin = " " * indent + "# "
    shown = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.wrap(shown, _WIDTH, initial_indent=margin, subsequent_indent=margin, break_on_hyphens=False)
