"""Lays out a flow diagram: a trunk of stages down the middle, which may then part into branches side by side.

Every box has a band of the page and a lane to itself, so none can meet another, and connectors keep to the gaps.
"""

import math
from dataclasses import dataclass, field
from typing import Literal

from analyses.display.blocks import Box, Connector, Flow
from analyses.display.lettering import LEADING, PADDING, SPACE, wrap

Point = tuple[float, float]

_MARGIN = 2.0
_DROP = 26.0
_GAP = 12.0
_GUTTER = 18.0
_TRUNK_WIDTH = 260.0
_TRUNK_REACH = 60.0
_TRUNK_EXIT_WIDTH = 290.0
_BRANCH_WIDTHS = (190.0, 320.0)
_PAGE_WIDTH = 920.0
_SPINE = 12.0
_BRANCH_REACH = 16.0


@dataclass(frozen=True)
class Item:
    """An entry in a box's list."""

    text: str
    nested: bool = False


@dataclass(frozen=True)
class Card:
    """What a box says, before it has a size or a place."""

    heading: list[str]
    items: list[Item] = field(default_factory=list)
    role: Literal["step", "left", "ongoing"] = "step"


@dataclass(frozen=True)
class Stage:
    card: Card
    exits: list[Card] = field(default_factory=list)
    """Those who were at the stage before and did not reach this one."""


@dataclass(frozen=True)
class Branch:
    stages: list[Stage]
    colour: int | None = None


@dataclass(frozen=True)
class _Lane:
    """Where a line of stages runs: its boxes, the line that joins them, and the exits to the right of that line."""

    x: float
    width: float
    spine: float
    exit_x: float
    exit_width: float
    colour: int | None = None


def lay_out(trunk: list[Stage], branches: list[Branch]) -> Flow:
    """The trunk has at least one stage. Branches have equally many, and each row of them is drawn level."""
    lanes = _branch_lanes(branches)
    centre = (lanes[0].x + lanes[-1].x + lanes[-1].width) / 2 if lanes else 0.0
    stem = _Lane(centre - _TRUNK_WIDTH / 2, _TRUNK_WIDTH, centre, centre + _TRUNK_REACH, _TRUNK_EXIT_WIDTH)
    page = _Page()
    for stage in trunk:
        page.add_row([(stem, stage)])
    for row in zip(*(branch.stages for branch in branches), strict=True):
        page.add_row(list(zip(lanes, row, strict=True)))
    return page.flow()


def arrowhead(connector: Connector) -> list[Point]:
    """The triangle at a connector's end."""
    (from_x, from_y), (x, y) = connector.points[-2:]
    length = math.hypot(x - from_x, y - from_y)
    across, down = (x - from_x) / length, (y - from_y) / length
    return [(x, y), *((x - 7 * across + side * down, y - 7 * down - side * across) for side in (3.5, -3.5))]


def _branch_lanes(branches: list[Branch]) -> list[_Lane]:
    narrowest, widest = _BRANCH_WIDTHS
    width = min(widest, max(narrowest, _PAGE_WIDTH // max(len(branches), 1) - _GUTTER))
    inset = _SPINE + _BRANCH_REACH
    lefts = [index * (width + _GUTTER) for index in range(len(branches))]
    return [
        _Lane(x, width, x + _SPINE, x + inset, width - inset, branch.colour)
        for x, branch in zip(lefts, branches, strict=True)
    ]


def _box(card: Card, x: float, y: float, width: float, colour: int | None) -> Box:
    room = width - 2 * PADDING
    heading = [line for text in card.heading for line in wrap(text, room)]
    lines = []
    for item in card.items:
        bullet, hang = (f"{SPACE * 2}–{SPACE}", SPACE * 5) if item.nested else (f"•{SPACE}", SPACE * 2)
        lines += wrap(item.text, room, bullet, hang)
    height = 2 * PADDING + LEADING * (len(heading) + len(lines))
    return Box(x=x, y=y, width=width, height=height, heading=heading, lines=lines, role=card.role, colour=colour)


class _Page:
    """The diagram so far, growing downwards a row at a time."""

    def __init__(self) -> None:
        self.boxes: list[Box] = []
        self.connectors: list[Connector] = []
        self.ends: list[Point] = []
        self.bottom = -_DROP

    def add_row(self, row: list[tuple[_Lane, Stage]]) -> None:
        if self.ends and [x for x, _ in self.ends] != [lane.spine for lane, _ in row]:
            self._fork(row)
            return
        top = max(self._add_exits(lane, stage.exits) for lane, stage in row) + _DROP
        self.connectors += [Connector(points=[(x, y), (x, top)]) for x, y in self.ends]
        self._add_steps(row, top)

    def flow(self) -> Flow:
        shift = _MARGIN - min(box.x for box in self.boxes)
        return Flow(
            width=max(box.x + box.width for box in self.boxes) + shift + _MARGIN,
            height=self.bottom + 2 * _MARGIN,
            boxes=[box.model_copy(update={"x": box.x + shift, "y": box.y + _MARGIN}) for box in self.boxes],
            connectors=[
                Connector(points=[(x + shift, y + _MARGIN) for x, y in connector.points], arrow=connector.arrow)
                for connector in self.connectors
            ],
        )

    def _fork(self, row: list[tuple[_Lane, Stage]]) -> None:
        """From the trunk's end to the head of each branch, where no one can have left yet."""
        ((x, y),) = self.ends
        bar, top = y + _DROP * 0.75, y + _DROP * 1.75
        for lane, _ in row:
            middle = lane.x + lane.width / 2
            self.connectors.append(Connector(points=[(x, y), (x, bar), (middle, bar), (middle, top)]))
        self._add_steps(row, top)

    def _add_exits(self, lane: _Lane, exits: list[Card]) -> float:
        """Returns how far down they reach, less the slack that the drop to the next stage need not have."""
        y = self.bottom
        for card in exits:
            box = _box(card, lane.exit_x, y + _GAP, lane.exit_width, lane.colour)
            level = box.y + PADDING + LEADING / 2
            self.boxes.append(box)
            self.connectors.append(Connector(points=[(lane.spine, level), (box.x, level)]))
            y = box.y + box.height
        return y - _GAP if exits else y

    def _add_steps(self, row: list[tuple[_Lane, Stage]], top: float) -> None:
        boxes = [_box(stage.card, lane.x, top, lane.width, lane.colour) for lane, stage in row]
        height = max(box.height for box in boxes)
        self.boxes += [box.model_copy(update={"height": height}) for box in boxes]
        self.bottom = top + height
        self.ends = [(lane.spine, self.bottom) for lane, _ in row]
