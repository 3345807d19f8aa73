"""A REDCap raw export: what its dictionary says of each column, and the tables that its one file holds."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analyses.drafting.inference import category, is_writable, told_apart
from analyses.drafting.outline import DraftColumn, DraftTable
from analyses.drafting.survey import refusal
from analyses.extract.cells import Cells, Grid, Mask
from analyses.extract.numbers import plain
from analyses.plan.spelling import canonical
from analyses.plan.tables import Column

EVENT, INSTRUMENT, INSTANCE = "redcap_event_name", "redcap_repeat_instrument", "redcap_repeat_instance"

_HEADERS = {
    "name": ("variable / field name", "field_name"),
    "form": ("form name", "form_name"),
    "type": ("field type", "field_type"),
    "label": ("field label", "field_label"),
    "choices": ("choices, calculations, or slider labels", "select_choices_or_calculations"),
    "validation": ("text validation type or show slider number", "text_validation_type_or_show_slider_number"),
    "least": ("text validation min", "text_validation_min"),
    "most": ("text validation max", "text_validation_max"),
    "identifier": ("identifier?", "identifier"),
}
"""As a download and as the API spell them."""
_STATUS = {"0": "Incomplete", "1": "Unverified", "2": "Complete"}
_EVENT_NAME = re.compile(r"(.+)_arm_([0-9]+)([a-z]*)")
_TAG = re.compile(r"</?[a-zA-Z][^<>]*>")


@dataclass(frozen=True)
class Field:
    name: str
    form: str
    type: str
    label: str
    choices: str
    validation: str
    least: str
    most: str
    identifier: str

    def options(self) -> dict[str, str]:
        pairs = (choice.partition(",") for choice in self.choices.split("|"))
        return told_apart({code.strip(): _text(label) or code.strip() for code, _, label in pairs if code.strip()})


Dictionary = dict[str, Field]


def dictionary_in(grid: Grid) -> Dictionary:
    """Empty if the table is not a dictionary."""
    columns = {canonical(header): cells for header, cells in grid.columns.items()}
    found = {key: columns[name] for key, names in _HEADERS.items() for name in names if name in columns}
    if not {"name", "form", "type"} <= found.keys():
        return {}
    texts = [_texts(found[key]).tolist() if key in found else [""] * len(grid.rows) for key in _HEADERS]
    return {row[0]: Field(*row) for row in zip(*texts, strict=True) if row[0]}


def is_export(grid: Grid, dictionary: Dictionary) -> bool:
    known = sum(header.partition("___")[0] in dictionary for header in grid.columns)
    return EVENT in grid.columns or INSTRUMENT in grid.columns or known > 1


def describe(table: DraftTable, dictionary: Dictionary, arm: DraftColumn | None) -> None:
    forms = {field.form for field in dictionary.values()}
    boxes = {
        f"{field.name}___{re.sub('[^a-z0-9]', '_', code.lower())}": (field, label)
        for field in dictionary.values()
        if field.type == "checkbox"
        for code, label in field.options().items()
    }
    private = []
    for column in table.columns:
        field, box = boxes.get(column.header) or (dictionary.get(column.header), "")
        if field and field.identifier.lower() == "y" and column is not arm:
            private.append(column)
        elif field and box:
            column.label, column.question = box, _text(field.label) or field.name
            column.stated = Column(type="boolean")
        elif field:
            column.label, column.stated = _text(field.label), _stated(field, column.cells)
        elif column.header.endswith("_complete") and (not forms or column.header.removesuffix("_complete") in forms):
            column.stated, column.described = category(_STATUS), False
        elif column.header == INSTANCE:
            column.stated, column.described = Column(type="number"), False
    table.leave_out(private, "since the dictionary marks them as identifiers")
    if boxes:
        table.notes.append("REDCap exports a box as 0 whether it was left clear or never shown.")
    if not dictionary:
        table.notes.append("Put the project's data dictionary beside this file to get its labels and choices.")


def _text(markup: str) -> str:
    return " ".join(html.unescape(_TAG.sub(" ", markup)).split()).removesuffix(":")


def _stated(field: Field, cells: Cells) -> Column | None:
    if field.type in ("radio", "dropdown"):
        return category(levels) if is_writable(levels := field.options()) else None
    if field.type in ("yesno", "truefalse"):
        return Column(type="boolean")
    if field.type in ("notes", "file"):
        return Column(type="text")
    if field.type in ("calc", "slider") or field.validation.startswith(("integer", "number", "float")):
        return _number(field, cells)
    return Column(type="date") if field.validation.startswith("date") else None


def _number(field: Field, cells: Cells) -> Column:
    """REDCap sets off no thousands, and one export may have both marks, so each column states its own."""
    low, high = (plain(end.replace(",", ".")) for end in (field.least, field.most))
    comma = any("," in cell.text for cell in cells.distinct)
    point = any("." in cell.text and not cell.blank for cell in cells.distinct)
    return Column(
        type="number",
        range=(low, high) if low is not None and high is not None and low <= high else None,
        decimal_mark="comma" if comma or ("comma" in field.validation and not point) else "point" if point else None,
    )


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
    events, instruments = (_texts(each.cells) if each else blank for each in (event, instrument))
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


def _texts(cells: Cells) -> np.ndarray:
    return np.array([cell.text for cell in cells.distinct], dtype=object)[cells.codes]


def _filled(cells: Cells) -> Mask:
    return cells.where(not cell.blank for cell in cells.distinct)
