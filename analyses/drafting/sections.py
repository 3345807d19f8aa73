"""The outputs that a draft starts with. They describe; choosing an outcome to compare is the statistician's job."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from analyses.blinding import Access
from analyses.drafting import adam
from analyses.drafting.adam import Output
from analyses.drafting.outline import DraftColumn, DraftTable, Outline, words

MOST_DESCRIBED = 60

_RECRUITED = re.compile(r"randdt|randomi[sz]ed|(?:date (?:of )?)(?:rand|enrol)\w*|(?:rand|enrol)\w* ?(?:date|dt|on)")
_VISIT = re.compile(r"(?:visit|time ?point|week|month)(?: (?:name|no|number))?")
_EVENTS = re.compile(r"\b(?:s?aes?|adverse)\b")


@dataclass(frozen=True)
class DraftSection:
    title: str
    outputs: list[Output]
    open: bool = False


def sections(outline: Outline) -> list[DraftSection]:
    people = outline.people
    flow: Output = {"id": "flow", "kind": "consort", "steps": [{"id": "participants", "label": "Participants"}]}
    found = [DraftSection("Participants", [flow], open=True), DraftSection("Characteristics", list(_people(people)))]
    for table in outline.tables[1:]:
        if table.access is not Access.SEALED:
            found.append(DraftSection(_title(table), list(_outputs(table, outline))))
    return [section for section in found if section.outputs]


def described(table: DraftTable) -> list[DraftColumn]:
    columns = (each for each in table.columns if each.described and each.access is not Access.SEALED)
    return [column for column in columns if column.spec.type != "text"][:MOST_DESCRIBED]


def _title(table: DraftTable) -> str:
    return table.label or table.name.replace("_", " ").capitalize()


def _people(people: DraftTable) -> Iterator[Output]:
    headers = [column.header for column in people.columns if _RECRUITED.fullmatch(words(column.header))]
    if date := people.usable("date", *headers):
        yield {"id": "recruitment", "kind": "recruitment", "date": date}
    columns = described(people)
    if adam.is_adam(people):
        yield from _summary("baseline", "Baseline characteristics", list(filter(adam.is_baseline, columns)))
        columns = [column for column in columns if not adam.is_baseline(column)]
    yield from _summary("characteristics", "", columns)


def _outputs(table: DraftTable, outline: Outline) -> Iterator[Output]:
    if table.linked and adam.is_adam(table) and (standard := list(adam.outputs(table, outline))):
        yield from standard
        return
    if table.linked and _EVENTS.search(words(table.name)):
        yield {"id": f"{table.name}_counts", "title": _title(table), "kind": "adverse_events", "table": table.name}
    # One row's value has nothing to do with the next's where a parameter says what each is.
    if not table.find("PARAMCD", "PARAM"):
        columns = described(table)
        visits = (each for each in columns if each.spec.type == "category" and _VISIT.fullmatch(words(each.header)))
        by = next(visits, None)
        title = f"{_title(table)}, by {by.header}" if by else f"{_title(table)}: all rows"
        for output in _summary(
            f"{table.name}_summary", title, [each for each in columns if each is not by], table.name
        ):
            yield output | {"by": by and by.name}


def _summary(id: str, title: str, columns: list[DraftColumn], table: str = "") -> Iterator[Output]:
    variables: list[object] = []
    ticks: dict[str, list[str]] = {}
    for column in columns:
        if column.question and column.spec.type == "boolean":
            if (field := column.header.partition("___")[0]) not in ticks:
                variables.append({"label": column.question, "ticks": ticks.setdefault(field, [])})
            ticks[field].append(column.name)
        else:
            variables.append(column.name)
    if variables:
        yield {"id": id, "title": title, "kind": "summary", "table": table, "variables": variables}
