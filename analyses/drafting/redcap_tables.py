"""The tables that a REDCap export's one file holds: one for each event and each repeating instrument."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analyses.drafting.outline import DraftColumn, DraftTable
from analyses.drafting.redcap import EVENT, INSTANCE, INSTRUMENT, Dictionary, texts_of
from analyses.drafting.survey import refusal
from analyses.extract.cells import Cells, Mask

_EVENT_NAME = re.compile(r"(.+)_arm_([0-9]+)([a-z]*)")


def split(table: DraftTable, dictionary: Dictionary, arm: DraftColumn | None, blinded: bool) -> list[DraftTable]:
    """A table for the records' first event, then one for each other event and each repeating instrument."""
    event, instrument = table.find(EVENT), table.find(INSTRUMENT)
    if not (event or instrument):
        return [table]
    if arm and arm.header in (EVENT, INSTRUMENT):
        raise refusal(
            f"'{arm.header}' chooses the participants' rows, so it cannot be sealed. Export the arm as a field, "
            "or supply it in a file named allocation."
        )
    blank = np.full(len(table.ids.codes), "")
    events, instruments = (texts_of(each.cells) if each else blank for each in (event, instrument))
    # They stay undeclared: a column that is declared closed cannot choose the participants.
    table = replace(table, columns=[each for each in table.columns if each.header not in (EVENT, INSTRUMENT)])
    once, rows = instruments == "", {INSTRUMENT: [""]} if instrument else {}
    parts = [_Part(table.name, once, rows)]
    if event:
        has_arm = _filled(arm.cells) if arm and not blinded and _filled(arm.cells).any() else once
        parts = list(_events(table, events, once, rows, once & has_arm, blinded))
    repeating = sorted(set(instruments.tolist()) - {""})
    parts += [_Part(name, instruments == name, {INSTRUMENT: [name]}) for name in repeating]
    return _tables(table, parts, _forms(table.columns, dictionary))


@dataclass(frozen=True)
class _Part:
    name: str
    kept: Mask
    rows: dict[str, list[str]]
    note: str = ""


def _events(
    table: DraftTable, events: np.ndarray, once: Mask, rows: dict[str, list[str]], entry: Mask, blinded: bool
) -> Iterator[_Part]:
    names = list(dict.fromkeys(events[once].tolist()))
    arms = {name: match[2] if (match := _EVENT_NAME.fullmatch(name)) else "" for name in names}
    records = {name: set(table.ids.codes[entry & (events == name)].tolist()) for name in names}
    first: dict[str, str] = {}
    for name in sorted(names, key=lambda name: -len(records[name])):
        if (
            records[name]
            and arms[name] not in first
            and all(records[name].isdisjoint(records[each]) for each in first.values())
        ):
            first[arms[name]] = name
    chosen = sorted(first.values())
    yield _Part(table.name, once & np.isin(events, chosen), ({EVENT: chosen} if chosen else {}) | rows)
    later = [name for name in names if name not in chosen]
    if later and (blinded or len(set(arms.values())) > 1):
        note = (
            f"The rows of every event, since their names can tell the arm. To take one event, give {EVENT} in `rows`."
        )
        yield _Part("visits", once, rows, note)
        return
    for name in later:
        yield _Part(_EVENT_NAME.sub(r"\1\3", name), once & (events == name), {EVENT: [name]} | rows)


def _forms(columns: list[DraftColumn], dictionary: Dictionary) -> dict[str, str]:
    """Each column's form. Without a dictionary, a form's columns end with its status."""
    forms, form = {}, ""
    for column in reversed(columns):
        form = column.header.removesuffix("_complete") if column.header.endswith("_complete") else form
        field = dictionary.get(column.header.partition("___")[0])
        forms[column.header] = field.form if field else column.header if column.header.startswith("redcap_") else form
    return forms


def _tables(table: DraftTable, parts: list[_Part], forms: dict[str, str]) -> list[DraftTable]:
    """Each takes the forms that its rows fill in. The first also takes those that no row does."""
    held: list[set[str]] = [set() for _ in parts]
    for column in table.columns:
        filled = _filled(column.cells)
        for own, part in zip(held, parts, strict=True):
            if filled[part.kept].any():
                own.add(forms[column.header])
    held[0] |= set(forms.values()).difference(*held) - {INSTANCE}
    return [
        replace(
            table,
            name=part.name,
            ids=table.ids.keeping(part.kept),
            rows=part.rows,
            columns=[
                replace(column, cells=column.cells.keeping(part.kept), notes=[])
                for column in table.columns
                if forms[column.header] in own
            ],
            notes=list(table.notes) if part is parts[0] else [part.note] if part.note else [],
            derive={},
        )
        for own, part in zip(held, parts, strict=True)
    ]


def _filled(cells: Cells) -> Mask:
    return cells.where(not cell.blank for cell in cells.distinct)
