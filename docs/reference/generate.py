"""Writes the plan reference from the plan's schema: `python -m docs.reference.generate`."""

import inspect
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from analyses.outputs.registry import KINDS
from analyses.plan.part import Part
from analyses.plan.schema import Output, Plan
from docs.reference import values

FOLDER = Path(__file__).parent
_NOTICE = "<!-- Written by `python -m docs.reference.generate`. To change it, edit the keys' docstrings. -->"
_PLAN_PAGE = "plan.md"
_INTRODUCTION = """\
Every key of a plan. [The plan](../plan.md) explains them, and `trialstats schema` gives them to an editor.
A list of one needs no brackets, and a key that is left blank takes its default. A *condition* is
[SQL that is true or false](../plan.md#derived-columns-and-conditions). Columns and conditions are those of the nearest
`table`, or of the participants. [Methods](../methods.md) lists each measure's methods."""
_FEWEST_SHARED = 5
"""Fewer keys than this are repeated for each kind that has them, which is easier to read than a link."""


class Page(NamedTuple):
    file: str
    title: str
    guides: tuple[str, ...]
    """It has the kinds that these pages of the manual explain, each under a heading that names it."""


_KINDS_PAGES = (
    Page("descriptive.md", "Descriptive kinds", ("outputs.md", "conduct.md")),
    Page("analyses.md", "Kinds that estimate", ("analyses.md",)),
    Page("safety.md", "Safety and laboratory kinds", ("safety.md", "laboratory.md")),
)


class Topic(NamedTuple):
    """A heading, and the table of one part's keys."""

    file: str
    level: int
    title: str
    part: type[Part]
    guide: str = ""

    def link(self, from_file: str, text: str = "") -> str:
        return f"[{text or self.title}]({'' if from_file == self.file else self.file}#{_anchor(self.title)})"


class Reference:
    def __init__(self) -> None:
        self.topics: dict[type[Part], Topic] = {}
        self.paths: dict[type[Part], list[str]] = defaultdict(list)
        """Every key that holds each part."""
        self._add(Topic(_PLAN_PAGE, 2, "Top level", Plan), path="")
        for page in _KINDS_PAGES:
            self._add_kinds(page)
        if unexplained := [name for name, kind in KINDS.items() if kind not in self.topics]:
            raise LookupError(f"No heading in the manual names the kind {', '.join(unexplained)}.")

    def pages(self) -> dict[str, str]:
        openings = {_PLAN_PAGE: ["# Plan reference", _INTRODUCTION, *self._index()]}
        for page in _KINDS_PAGES:
            openings[page.file] = [f"# Plan reference: {page.title.lower()}", "[The first page](plan.md) has the rest."]
        for topic in self.topics.values():
            openings[topic.file] += self._paragraphs(topic)
        return {file: "\n\n".join([_NOTICE, *paragraphs]) + "\n" for file, paragraphs in openings.items()}

    def _add(self, topic: Topic, path: str) -> None:
        """With the parts within it, each under the first key that leads to it."""
        self.topics[topic.part] = topic
        for name in self._own_keys(topic.part):
            field = topic.part.model_fields[name]
            for part in values.parts_in(field.annotation):
                inner = f"{path}.{field.alias or name}".lstrip(".")
                self.paths[part].append(f"`{inner}`")
                if part not in self.topics:
                    self._add(Topic(topic.file, 3 if path else 2, f"`{inner}`", part), inner)

    def _add_kinds(self, page: Page) -> None:
        explained = dict(each for guide in page.guides for each in _explained(guide))
        for name, guide in explained.items():
            kind = KINDS[name]
            for base in _bases(kind):
                sharers = [each for each in explained if issubclass(KINDS[each], base)]
                if base not in self.topics and len(sharers) > 1 and len(self._own_keys(base)) >= _FEWEST_SHARED:
                    title = "Shared by " + ", ".join(f"`{each}`" for each in sharers)
                    self._add(Topic(page.file, 2, title, base), name)
            self._add(Topic(page.file, 2, f"`{name}`", kind, guide), name)

    def _inherited(self, part: type[Part]) -> list[Topic]:
        """Only kinds of output send the reader to another table. A small part is easier to read whole."""
        return [self.topics[base] for base in _bases(part) if issubclass(base, Output) and base in self.topics]

    def _own_keys(self, part: type[Part]) -> list[str]:
        part.model_rebuild()
        elsewhere = {name for topic in self._inherited(part) for name in topic.part.model_fields}
        return [name for name in part.model_fields if name not in elsewhere or name in inspect.get_annotations(part)]

    def _index(self) -> Iterator[str]:
        for page in _KINDS_PAGES:
            kinds = [topic for topic in self.topics.values() if topic.file == page.file and topic.guide]
            yield f"**{page.title}:** {', '.join(topic.link(_PLAN_PAGE) for topic in kinds)}."

    def _paragraphs(self, topic: Topic) -> Iterator[str]:
        yield f"{'#' * topic.level} {topic.title}"
        if topic.guide:
            shared = (
                each.link(topic.file, "every output's keys" if each.part is Output else "the shared keys")
                for each in self._inherited(topic.part)
            )
            yield f"[Explanation and examples](../{topic.guide}). It also takes {' and '.join(shared)}."
        if others := self.paths[topic.part][1:]:
            yield f"Also the keys of {', '.join(others)}."
        rows = [self._row(topic, name) for name in self._own_keys(topic.part)]
        yield "\n".join([_line(["Key", "Holds", "Default", "Meaning"]), "|---|---|---|---|", *rows])

    def _row(self, topic: Topic, name: str) -> str:
        field = topic.part.model_fields[name]
        if not field.description:
            raise LookupError(f"{topic.part.__name__}.{name} has no docstring to describe it.")
        holds = values.holds(field, lambda part: self.topics[part].link(topic.file, "entry"))
        return _line([f"`{field.alias or name}`", holds, values.default(field), " ".join(field.description.split())])


def _bases(part: type[Part]) -> list[type[Part]]:
    """The most general first."""
    return [base for base in reversed(part.__mro__[1:]) if issubclass(base, Part)]


def _explained(guide: str) -> Iterator[tuple[str, str]]:
    """Each kind that a heading of this page names, with the link to it."""
    for heading in re.findall(r"^## (.+)$", (FOLDER.parent / guide).read_text(encoding="utf-8"), re.MULTILINE):
        yield from ((word, f"{guide}#{_anchor(heading)}") for word in re.findall(r"\w+", heading) if word in KINDS)


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _line(cells: Iterable[str]) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


if __name__ == "__main__":
    for file, text in Reference().pages().items():
        (FOLDER / file).write_text(text, encoding="utf-8", newline="\n")
