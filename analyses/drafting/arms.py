"""Which column of a draft holds the arm, and what its levels are."""

import re

from analyses.blinding import Access
from analyses.drafting import adam
from analyses.drafting.inference import MOST_LEVELS, category, levels_of
from analyses.drafting.outline import DraftColumn, DraftTable, Names, Outline, words
from analyses.drafting.survey import refusal
from analyses.plan.variables import OVERALL

_QUALIFIER = r"(?:study|trial|actual|planned|assigned|received|given|random\w*|rand|code|name|label|no|num|n|cd|\d+)"
_ARM_WORD = r"(?:arm|group|grp|treatment|treat|trt|tx|rx|drug|intervention|regimen)"
ARM_HEADER = re.compile(
    rf"(?:{_QUALIFIER} ?)*(?:{_ARM_WORD} ?)+(?:{_QUALIFIER} ?)*"
    r"|trt ?(?:\d+ )?[pa]n?|trtseq[pa]n?|tr \d+ [pa]g \d+(?: n)?|(?:act)?arm(?:cd|n)?|extrt|ectrt|rx ?\w+"
    r"|.*\b(?:alloc\w*|placebo|randomi[sz]ed to|rand\w* (?:result|code|assign\w*))\b.*"
)
_REFERENCE = re.compile(r"\b(?:placebo|pbo|control|sham|usual|standard|soc|none|no)\b|^c$")
_PLACEHOLDERS = ("First arm", "Second arm")


def candidates(people: DraftTable, blinded: bool) -> list[str]:
    """The standard's own name for the allocation first."""
    found = [
        column.header
        for column in people.columns
        if (ARM_HEADER.fullmatch(words(column.header)) or "placebo" in str(column.spec.levels).lower())
        and column.spec.type != "date"
        and (blinded or len(column.cells.distinct) <= MOST_LEVELS)
    ]
    return sorted(found, key=lambda header: header.upper() != "TRT01P")


def name_arm(outline: Outline, column: DraftColumn) -> None:
    outline.allocated = column
    column.access, column.notes = Access.SEALED, ["The first level is the reference: check the order."]
    levels = _arm_levels(column, outline.blinded)
    if len(set(levels.values())) < 2:
        spare = [name for name in _PLACEHOLDERS if name not in levels.values()]
        levels |= {name: name for name in spare[: 2 - len(set(levels.values()))]}
        column.notes = ["Replace these levels with the arms as the file spells them, with the reference first."]
    elif not outline.blinded and (blanks := _blanks(column, outline.arm_table or outline.people)):
        levels |= dict.fromkeys(blanks, "No arm recorded")
        column.notes.append("Some rows have no arm. Export only those who were randomised, then remove that level.")
    column.spec = category(levels)
    if adam.is_adam(outline.people) and (given := outline.people.find(adam.RECEIVED.get(column.header.upper(), ""))):
        own = {} if outline.blinded else levels_of(given.cells)
        given.access, given.notes = Access.SEALED, []
        given.spec = category({code: label for code, label in (own | levels).items() if code} if own else {})
        outline.received = given if outline.blinded or own.keys() & levels.keys() else None


def bring_to_participants(outline: Outline) -> None:
    """A factor is a column of the participants, so an arm that is kept in another table is derived from that."""
    assert outline.allocated
    outline.arm_name = outline.allocated.name
    if table := outline.arm_table:
        outline.arm_name = Names(*(column.name for column in outline.people.columns)).take("allocated_arm", "")
        outline.people.derive[outline.arm_name] = {
            "over": table.name,
            "sql": f'max("{table.name}"."{outline.allocated.name}")',
            "type": "category",
            "levels": list(outline.allocated.spec.labels),
        }


def _arm_levels(column: DraftColumn, blinded: bool) -> dict[str, str]:
    if column.stated and column.stated.levels and (blinded or column.spec is column.stated):
        levels = column.stated.levels
    elif blinded:
        return {}
    elif len({cell.text.casefold() for cell in column.cells.distinct}) > MOST_LEVELS:
        raise refusal(f"'{column.header}' has over {MOST_LEVELS} different values, so it cannot be the arm.")
    else:
        levels = column.spec.levels or levels_of(column.cells)
    ordered = sorted(levels.items(), key=lambda level: not _REFERENCE.search(level[1].lower()))
    return {code: f"{label} (arm)" if label == OVERALL else label for code, label in ordered}


def _blanks(column: DraftColumn, people: DraftTable) -> list[str]:
    """How the participants who have no arm show it. An allocation supplied apart has rows of its own."""
    cells = column.cells
    if len(cells.codes) == len(people.ids.codes):
        cells = cells.keeping(people.ids.where(not cell.blank for cell in people.ids.distinct))
    return sorted({cell.text for cell in cells.distinct if cell.blank})
