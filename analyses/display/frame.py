"""What stands round a chart's plotting area, in points: ticks, the labels of guides, tallies, and margins for them.

Labels keep to the margins, where no data can lie under them.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from analyses.display.blocks import Chart
from analyses.display.lettering import LEADING, width, wrap
from analyses.display.ticks import fraction, within

Direction = Literal["x", "y"]

_GAP = 6.0
_NAME_GAP = 38.0
_SWATCH = 14.0


class Place(NamedTuple):
    at: float
    """A value on the axis or, for an `edge`, 0 for the axis's start and 1 for its end."""
    shift: float = 0.0
    """Rightwards or upwards."""
    edge: bool = False


@dataclass(frozen=True)
class Label:
    lines: list[str]
    x: Place
    y: Place
    """Of the label's middle."""
    align: Literal["left", "center", "right"]
    colour: int | None = None
    strong: bool = False


class Frame:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.height, self._least_width, self._room = (220, 220, 90) if chart.small else (290, 480, 150)
        self.left, self.right, self.top, self.bottom = 64.0, 24.0, 14.0, 52.0
        self.guides = [guide for guide in chart.guides if self._on_scale(guide.axis, guide.at)]
        self.labels: list[Label] = []
        self._label_uprights()
        self._label_levels()
        self._add_tallies()

    def extent(self, direction: Direction) -> tuple[float, float]:
        """The axis's limits if it has any, or else the least and greatest of what is drawn."""
        chart = self.chart
        if limits := getattr(chart, direction).limits:
            return limits[0], limits[1]
        values: list[float | str | None] = [guide.at for guide in self.guides if guide.axis == direction]
        for series in chart.series:
            values += series.x if direction == "x" else [*series.y, *series.lower, *series.upper]
        values += [x for tally in chart.tallies for x in tally.x if direction == "x"]
        drawn = [value for value in values if isinstance(value, float) and self._on_scale(direction, value)]
        low, high = min(drawn, default=1.0), max(drawn, default=1.0)
        return (low, high) if low < high else (low, low + (abs(low) or 1))

    def ticks(self, direction: Direction) -> list[float]:
        """Empty where any plotting library's own choice will do."""
        if direction == "x" and self.chart.tallies:
            return sorted({x for tally in self.chart.tallies for x in tally.x})
        return within(*self.extent(direction), True, 6 if self.chart.small else 10) if self._log(direction) else []

    def _log(self, direction: Direction) -> bool:
        return bool(getattr(self.chart, direction).scale == "log")

    def _on_scale(self, direction: Direction, value: float) -> bool:
        limits = getattr(self.chart, direction).limits
        return limits[0] <= value <= limits[1] if limits else value > 0 or not self._log(direction)

    def _labelled(self, direction: Direction, length: float) -> list[tuple[float, float, str]]:
        """Each labelled guide's distance along the axis, its value and its label, in order."""
        extent, log = self.extent(direction), self._log(direction)
        guides = [guide for guide in self.guides if guide.axis == direction and guide.label]
        return sorted((fraction(guide.at, *extent, log) * length, guide.at, guide.label) for guide in guides)

    def _label_uprights(self) -> None:
        """Above the chart, each on the lowest tier that has room for it."""
        ends: dict[int, float] = {}
        for along, at, text in self._labelled("x", self._least_width):
            size = width(text)
            align: Literal["left", "center", "right"] = "center"
            start = along - size / 2
            if start < -self.left / 2:
                align, start = "left", along
            elif start + size > self._least_width + self.right:
                align, start = "right", along - size
            tier = next((tier for tier, end in ends.items() if end + _GAP <= start), len(ends))
            ends[tier] = start + size
            self.labels.append(Label([text], Place(at), Place(1, LEADING * (tier + 0.6), edge=True), align))
        self.top += LEADING * len(ends)

    def _label_levels(self) -> None:
        """To the right of the chart, each pushed down as far as the one above makes it."""
        floor = float("inf")
        for along, at, text in reversed(self._labelled("y", self.height * 0.8)):
            lines = wrap(text, self._room)
            half = LEADING * len(lines) / 2
            middle = min(along, floor - half)
            floor = middle - half
            self.labels.append(Label(lines, Place(1, _GAP, edge=True), Place(at, middle - along), "left"))
            self.right = max(self.right, max(map(width, lines), default=0) + 2 * _GAP)

    def _add_tallies(self) -> None:
        tallies = self.chart.tallies
        if not tallies:
            return
        names = [wrap(tally.name, self._room) or [""] for tally in tallies]
        self.left = max(self.left, _SWATCH + _NAME_GAP + max(width(line) for lines in names for line in lines))
        margin = Place(0, 2 - self.left, edge=True)
        if title := self.chart.tallies_title:
            self.labels.append(Label([title], margin, self._next_row(1), "left", strong=True))
        for tally, name in zip(tallies, names, strict=True):
            row = self._next_row(len(name))
            self.labels.append(Label(name, margin, row, "left", tally.colour))
            counts = zip(tally.x, tally.counts, strict=True)
            self.labels += [Label([f"{count:,}"], Place(x), row, "center") for x, count in counts]

    def _next_row(self, lines: int) -> Place:
        height = LEADING * lines + 2
        self.bottom += height
        return Place(0, height / 2 - self.bottom, edge=True)
