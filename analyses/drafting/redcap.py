"""A REDCap raw export: how to know one, and what its dictionary says of each column."""

import html
import re
from dataclasses import dataclass

import numpy as np

from analyses.drafting.inference import category, is_writable, told_apart
from analyses.drafting.outline import DraftColumn, DraftTable
from analyses.extract.cells import Cells, Grid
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
    texts = [texts_of(found[key]).tolist() if key in found else [""] * len(grid.rows) for key in _HEADERS]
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


def texts_of(cells: Cells) -> np.ndarray:
    return np.array([cell.text for cell in cells.distinct], dtype=object)[cells.codes]
