"""The last column of a forest plot: each line's interval, and the axis under them."""

from analyses.display.blocks import Forest, ForestLine
from analyses.display.forest import Scale
from analyses.report.figures.sheet import POINT, Sheet, rectangle
from analyses.report.figures.typeface import LEADING, SIZE, wrap
from analyses.report.palette import INK, POOLED

_ESTIMATE = "#1f4e79"
_INSET = 16.0
"""Room for half of the label of a tick at either end."""
_SMALL = 0.88


class Column:
    def __init__(self, sheet: Sheet, forest: Forest, left: float, right: float) -> None:
        self.sheet, self.forest, self.left, self.right = sheet, forest, left, right
        self.scale = Scale.of(forest)

    def null(self, top: float, bottom: float) -> None:
        x = self._x(self.scale.null)
        if 0 <= self.scale.null <= 1:
            self.sheet.line([(x, top), (x, bottom)], POOLED, 0.8)

    def interval(self, line: ForestLine, y: float) -> None:
        if not line.interval:
            return
        whisker = self.scale.whisker(line.interval)
        self.sheet.line([(self._x(whisker.start), y), (self._x(whisker.end), y)], INK, 1.25)
        for cut_off, x, side in ((whisker.left_arrow, self._x(0), -1), (whisker.right_arrow, self._x(1), 1)):
            if cut_off:
                self.sheet.shape([(x + 2 * side, y), (x - 6 * side, y - 4), (x - 6 * side, y + 4)], INK)
        if whisker.value is not None:
            x = self._x(whisker.value)
            diamond = [(x - 6.5, y), (x, y - 6.5), (x + 6.5, y), (x, y + 6.5)]
            self.sheet.shape(diamond if line.strong else rectangle(x - 3.5, y - 3.5, x + 3.5, y + 3.5), _ESTIMATE)

    def axis(self, top: float) -> float:
        """Returns how far down it reaches."""
        self.sheet.line([(self._x(0), top), (self._x(1), top)], INK)
        for place, label in self.scale.ticks:
            self.sheet.line([(self._x(place), top), (self._x(place), top + 5)], POOLED)
            self.sheet.text([label], self._x(place), top + 13, "center", size=SIZE * _SMALL)
        title = wrap(self.forest.x.title, (self.right - self.left) / _SMALL)
        top += 22
        middle = (self.left + self.right) / 2
        self.sheet.text(title, middle, top + LEADING * len(title) / 2, "center", size=SIZE * _SMALL)
        return self._favours(top + LEADING * len(title)) + 2

    def _favours(self, top: float) -> float:
        if not self.forest.favours:
            return top
        x = self._x(min(max(self.scale.null, 0.25), 0.75))
        left = wrap(f"←\u00a0{self.forest.favours[0]}", (x - 5 - self.left) / _SMALL)
        right = wrap(f"{self.forest.favours[1]}\u00a0→", (self.right - x - 5) / _SMALL)
        self.sheet.text(left, x - 5, top + LEADING * len(left) / 2, "right", colour=POOLED, size=SIZE * _SMALL)
        self.sheet.text(right, x + 5, top + LEADING * len(right) / 2, "left", colour=POOLED, size=SIZE * _SMALL)
        return top + LEADING * max(len(left), len(right))

    def _x(self, place: float) -> float:
        return self.left + _INSET + place * (self.right - self.left - 2 * _INSET)


def cell(forest: Forest, line: ForestLine, width: float, height: float) -> Sheet:
    """Sized in points."""
    sheet = Sheet(width / POINT, height / POINT)
    column = Column(sheet, forest, 0, sheet.right)
    column.null(0, sheet.bottom)
    column.interval(line, sheet.bottom / 2)
    return sheet


def foot(forest: Forest, width: float) -> Sheet:
    """Sized in points."""
    sheet = Sheet(width / POINT)
    sheet.bottom = Column(sheet, forest, 0, sheet.right).axis(0.5)
    return sheet
