"""A column's type, from its values. Each guess is tried with the code that a run will read it by."""

import re
from dataclasses import dataclass

import numpy as np

from analyses.drafting.outline import DraftColumn, DraftTable, some, words
from analyses.extract.cells import Cell, Cells
from analyses.extract.levels import levels_in
from analyses.extract.numbers import marks_shown, plain
from analyses.extract.values import TypedColumn, typed
from analyses.plan.tables import Column

MOST_LEVELS = 20
LONGEST_LEVEL = 200

_SAMPLE = 200
_FEW_CODES = 6
_CODED = re.compile(
    r"\b(?:sex|gender|race|ethnic\w*|site ?(?:id|no)?|cent(?:re|er)|clinic|hospnum|country|region|strat(?:um|a))$"
    r"|(?:code|\bid)$"
)
_DATED = re.compile(r"date|\b(?:dob|dt|on)$")
_PADDED = re.compile(r"0[0-9]+")
_SENTINEL = re.compile(r"-?(?:99+|88+|77+|-9)(?:\.0+)?")
_NUMBER, _DATE, _TEXT = Column(type="number"), Column(type="date"), Column(type="text")
_BOOLEAN, _CATEGORY = Column(type="boolean"), Column(type="category")


def infer_types(table: DraftTable, blinded: bool) -> None:
    commas = table.semicolons or any("comma" in marks_shown(column.cells.distinct) for column in table.columns)
    for column in table.columns:
        column.spec = _Inference(column, commas, blinded).spec()


def fits(cells: Cells, spec: Column) -> bool:
    return not typed(cells, spec).refused


def levels_of(cells: Cells) -> dict[str, str]:
    """The levels that the values show, labelled as the file labels them; or none, if no list reads them all."""
    labels = {cell.text: cell.shown for cell in cells.distinct if not cell.blank}
    if any(code != label for code, label in labels.items()):
        coded = told_apart({code: labels[code] for code in levels_in(labels)})
        choices = [coded, {label: label for label in labels.values()}]
    else:
        choices = [{level: level for level in typed(cells, _CATEGORY).values.categories}]  # type: ignore[attr-defined]
    return next((each for each in choices if is_writable(each) and fits(cells, category(each))), {})


def category(levels: dict[str, str]) -> Column:
    return Column(type="category", levels=levels)


def told_apart(levels: dict[str, str]) -> dict[str, str]:
    """Two codes with one label would be counted as one level."""
    labels = list(levels.values())
    return {code: f"{label} ({code})" if labels.count(label) > 1 else label for code, label in levels.items()}


def is_writable(levels: dict[str, str]) -> bool:
    """YAML limits the length of a key, and takes `<<` for a merge."""
    return "<<" not in levels and all(len(code.encode("unicode-escape")) <= LONGEST_LEVEL for code in levels)


@dataclass
class _Inference:
    column: DraftColumn
    commas: bool
    blinded: bool

    def __post_init__(self) -> None:
        self.cells = self.column.cells
        self.filled = [cell for cell in self.cells.distinct if not cell.blank]
        self.count = int(self.cells.where(not cell.blank for cell in self.cells.distinct).sum())
        self.words = words(self.column.header)

    def spec(self) -> Column:
        if stated := self.column.stated:
            if not self._typed(stated).refused:
                return stated
            self.column.notes.append(f"It should be a {stated.type}, but has other values. Check the type.")
        if not self.filled:
            return self._text("It has no values yet: give it its `type`.")
        if any(cell.label for cell in self.filled):
            return self._labelled()
        if self._is_boolean():
            return _BOOLEAN
        if any(cell.day for cell in self.filled) or _DATED.search(self.words):
            return self._as(_DATE) or self._number() or self._words()
        return self._number() or self._date() or self._words()

    def _typed(self, spec: Column) -> TypedColumn:
        return typed(self.cells, spec, commas_nearby=self.commas)

    def _text(self, note: str) -> Column:
        self.column.notes.append(note)
        return _TEXT

    def _is_boolean(self) -> bool:
        """F alone, or N with T, is more likely a sex or an arm."""
        texts = {cell.shown.casefold() for cell in self.filled}
        if _CODED.search(self.words) or (texts & {"t", "f"} and texts != {"t", "f"}) or len(texts) > MOST_LEVELS:
            return False
        return fits(self.cells, _BOOLEAN)

    def _labelled(self) -> Column:
        if all(cell.label.casefold() in ("yes", "no") for cell in self.filled) and fits(self.cells, _BOOLEAN):
            return _BOOLEAN
        labelled = [cell for cell in self.filled if cell.label]
        if len(self.filled) <= MOST_LEVELS or 2 * len(labelled) > len(self.filled):
            return self._category()
        return self._text(
            f"Some values have labels{self._such_as(labelled)}. List any that mean no value under `missing`, "
            "and give it `type: number`."
        )

    def _number(self) -> Column | None:
        if _CODED.search(self.words) or any(_PADDED.fullmatch(cell.text) for cell in self.filled):
            return None
        if (spec := self._as(_NUMBER)) is not _NUMBER:
            return spec
        texts = {cell.text for cell in self.filled}
        if len(texts) <= _FEW_CODES <= self.count / 4 and all(len(text) == 1 for text in texts):
            self.column.notes.append("Taken for codes. If they are amounts, it is a `number`, with no `levels`.")
            return self._category()
        if codes := self._sentinels():
            self.column.described = False
            self.column.notes.append(f"It may have a code for no value{self._such_as(codes)}: see `missing`.")
        return _NUMBER

    def _sentinels(self) -> list[Cell]:
        """999 and its like, where they lie far from the other values."""
        codes = {cell: plain(cell.text) for cell in self.filled if _SENTINEL.fullmatch(cell.text) or cell.text == "-9"}
        rest = [plain(cell.text) for cell in self.filled if cell not in codes] if codes else []
        if len(numbers := [number for number in rest if number is not None]) < 2:
            return []
        low, high = min(numbers), max(numbers)
        return [cell for cell, code in codes.items() if code and (code < 0 <= low or code > 2 * high - low)]

    def _date(self) -> Column | None:
        """With no hint in the header, a code of five or eight digits is not taken for a date."""
        return None if any(cell.text.isdigit() and len(cell.text) > 4 for cell in self.filled) else self._as(_DATE)

    def _as(self, spec: Column) -> Column | None:
        """The type if it reads every value, text with a note if it reads nearly all, and otherwise nothing."""
        sample = self.filled[:_SAMPLE]
        if len(self.filled) > _SAMPLE and _foreign(typed(Cells(sample, np.arange(_SAMPLE)), spec)).mean() > 0.5:
            return None
        result = self._typed(spec)
        if not result.refused:
            return None if result.missing.all() else spec
        if (foreign := _foreign(result)).sum() > self.count / 4:
            return None
        if spec is _DATE and all(plain(cell.text) is not None and len(cell.text) != 5 for cell in self.filled):
            return None
        odd = [self.cells.distinct[code] for code in np.unique(self.cells.codes[foreign])]
        reasons = [f"Some values are not {spec.type}s{self._such_as(odd)}: see `missing`."] if odd else []
        reasons += sorted(reason for reason in result.refused if not reason.startswith("Not a"))
        return self._text(f"Left as text. {' '.join(reasons)} Then give it `type: {spec.type}`.")

    def _words(self) -> Column:
        repeats = 2 * len(self.filled) <= self.count
        return self._category() if repeats or (len(self.filled) <= 2 and _CODED.search(self.words)) else _TEXT

    def _category(self) -> Column:
        if len(self.filled) > MOST_LEVELS:
            self.column.described = False
            return _CATEGORY
        return _CATEGORY if self.blinded else category(levels_of(self.cells))

    def _such_as(self, cells: list[Cell]) -> str:
        return "" if self.blinded else f" ({some([cell.shown for cell in cells], 3)})"


def _foreign(result: TypedColumn) -> np.ndarray:
    """The rows that are not of the type at all, as against those that a key of the plan would settle."""
    masks = [rows for reason, rows in result.refused.items() if reason.startswith("Not a")]
    return np.asarray(np.logical_or.reduce([np.zeros_like(result.missing), *masks]))
