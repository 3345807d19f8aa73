"""Sets a summary's topics out in tables that fit a page."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from analyses.display.blocks import Cell, Heading, Line, Table
from analyses.display.numbers import Numbers, numbers
from analyses.extract.sample import Group
from analyses.outputs.panels import heading
from analyses.outputs.strata import Stratum, key_of, slices
from analyses.outputs.summary.topics import Topic

_MOST_ACROSS = 6
_MOST_STRATA_ACROSS = 5
_MOST_LINES_UNFOLDED = 30
_MOST_LINES_REPEATED = 5
"""A longer table of a factorial trial is shown by factor, and folded by randomised group."""


class _Turned(NamedTuple):
    """A line that has become a column."""

    heading: Heading
    cells: list[Cell]


@dataclass(frozen=True)
class Layout:
    topics: list[Topic]
    strata: list[Stratum]
    split: str
    """The label of the column that makes the strata, if one does."""

    def tables(self) -> Iterator[Table]:
        for panel in range(len(self.strata[0].panels)):
            if sum(bool(stratum.subgroup) for stratum in self.strata) > _MOST_STRATA_ACROSS and self.split:
                yield from self._down(panel)
            else:
                yield from self._across(panel)

    @cached_property
    def _places(self) -> dict[object, int]:
        return {key: place for place, (key, _) in enumerate(slices(self.strata))}

    def _place(self, stratum: Stratum, group: Group) -> int:
        return self._places[key_of(stratum, group)]

    def _across(self, panel: int) -> Iterator[Table]:
        """As many strata side by side as there is room for. By arm, there is none for the strata's total."""
        title, groups = self.strata[0].panels[panel]
        strata = [each for each in self.strata if each.subgroup or len(groups) == 1] or self.strata
        room = max(1, _MOST_ACROSS // len(groups))
        for start in range(0, len(strata), room):
            shown = strata[start : start + room]
            pairs = [(stratum, group) for stratum in shown for group in stratum.panels[panel].groups]
            if len(groups) == 1 and shown[0].label:
                name = "" if groups[0].colour is None else groups[0].label
                columns = [Heading(label=each.label, span=self.split, n=group.size) for each, group in pairs]
            elif room == 1 or not shown[0].label:
                name, columns = self._name(shown[0]), [heading(group) for _, group in pairs]
            else:
                name = ""
                columns = [heading(group).model_copy(update={"span": self._name(each)}) for each, group in pairs]
            lines = self._lines([self._place(*pair) for pair in pairs])
            yield Table(
                title=". ".join(filter(None, [name, title])),
                columns=[Heading(label=""), *columns],
                lines=lines,
                folded=panel > 0 and len(lines) > _MOST_LINES_REPEATED,
            )

    def _name(self, stratum: Stratum) -> str:
        return f"{self.split}: {stratum.label}" if self.split and stratum.subgroup else stratum.label

    def _lines(self, places: list[int]) -> list[Line]:
        lines = []
        for topic in self.topics:
            beside = [cells[place] for place in places if (cells := topic.sizes or topic.answer)]
            # Under a subheading, a topic's own heading is set in plain type.
            plain = [""] * len(places) if topic.depth and not beside else []
            leads = bool(beside) and not topic.depth
            lines.append(Line(cells=[topic.label, *beside, *plain], indent=topic.depth, leads=leads))
            for line in topic.lines:
                cells = [line.cells[0], *(line.cells[place + 1] for place in places)]
                lines.append(Line(cells=cells, indent=min(3, topic.depth + 1)))
        return lines

    def _down(self, panel: int) -> Iterator[Table]:
        """Many strata, such as sites, run down the page with their arms under them, and the statistics run across."""
        for turned in self._sheaves():
            lines = []
            for stratum in self.strata:
                *arms, everyone = stratum.panels[panel].groups
                for group in (everyone, *arms):
                    place, first = self._place(stratum, group), group is everyone
                    cells = [stratum.label if first else group.label, numbers("{}", group.size)]
                    strong = first and (bool(arms) or not stratum.subgroup)
                    cells += [column.cells[place] for column in turned]
                    lines.append(Line(cells=cells, indent=int(not first), strong=strong))
            subjects = dict.fromkeys(column.heading.span or column.heading.label for column in turned)
            title, (*_, everyone) = self.strata[0].panels[panel]
            arm = "" if everyone.colour is None else everyone.label
            yield Table(
                title=". ".join(filter(None, [arm, "; ".join(subjects), title])),
                columns=[Heading(label=self.split), Heading(label="n"), *(column.heading for column in turned)],
                lines=lines,
                folded=len(lines) > _MOST_LINES_UNFOLDED,
            )

    def _sheaves(self) -> list[list[_Turned]]:
        """Each table's columns. A topic is parted only if it is too wide for a table of its own."""
        sheaves: list[list[_Turned]] = []
        above: list[str] = []
        for topic in self.topics:
            above = [*above[: topic.depth], topic.label]
            columns = _turn(topic, ": ".join(above))
            for start in range(0, len(columns), _MOST_ACROSS):
                part = columns[start : start + _MOST_ACROSS]
                if not sheaves or len(sheaves[-1]) + len(part) > _MOST_ACROSS:
                    sheaves.append([])
                sheaves[-1] += part
        return sheaves


def _turn(topic: Topic, name: str) -> list[_Turned]:
    if topic.answer and not topic.lines:
        return [_Turned(Heading(label=name), topic.answer)]
    sizes: list[Cell] = [numbers("{}", *size.values) for size in topic.sizes if isinstance(size, Numbers)]
    rows = [("n", sizes), ("Yes", topic.answer), *((str(line.cells[0]), line.cells[1:]) for line in topic.lines)]
    return [_Turned(Heading(label=label, span=name), cells) for label, cells in rows if cells]
