"""The order of a Word document's headings and outputs, and which way each page is turned."""

from itertools import groupby
from typing import NamedTuple

from analyses.report.document.outline import Outline
from analyses.report.word.tables import is_wide
from analyses.results import OutputResult, SectionResult


class Item(NamedTuple):
    """A heading, with its output if it is not a section's."""

    key: str
    level: int
    number: str
    title: str
    output: OutputResult | None
    landscape: bool
    opens: bool = False
    """Whether it starts a page."""


class Stretch(NamedTuple):
    """What Word calls a section: pages that are turned the same way. The one without items holds the contents."""

    landscape: bool
    items: list[Item]


def stretches(outline: Outline) -> list[Stretch]:
    return [*_turned(_front(outline)), Stretch(False, []), *_turned(_main(outline))]


def contents(outline: Outline) -> list[Item]:
    return [item for item in _front(outline) + _main(outline) if item.level < 3]


def bookmarks(outline: Outline) -> dict[str, int]:
    """A number for each heading, by its key. An output's key is its id, which Word might refuse as a name."""
    return {item.key: number for number, item in enumerate(_front(outline) + _main(outline), 1)}


def _front(outline: Outline) -> list[Item]:
    """The summary has a page to itself."""
    return [_output(output, 1)._replace(opens=place == 1) for place, output in enumerate(outline.front)]


def _main(outline: Outline) -> list[Item]:
    items = [item for section in outline.sections for item in _section(section, section.number, 2)]
    for appendix in outline.appendices:
        heading, *outputs = _section(appendix, appendix.number and f"Appendix {appendix.number}", 3)
        items += [heading._replace(opens=True), *outputs]
    return items


def _section(section: SectionResult, number: str, level: int) -> list[Item]:
    outputs = [_output(output, level) for output in section.outputs]
    landscape = bool(outputs) and outputs[0].landscape
    return [Item(f"/section/{section.number}", 1, number, section.title, None, landscape), *outputs]


def _output(output: OutputResult, level: int) -> Item:
    title = f"{output.title} (withheld)" if output.withheld else output.title
    return Item(output.id, level, output.number, title, output, any(map(is_wide, output.blocks)))


def _turned(items: list[Item]) -> list[Stretch]:
    return [Stretch(landscape, list(alike)) for landscape, alike in groupby(items, key=lambda item: item.landscape)]
