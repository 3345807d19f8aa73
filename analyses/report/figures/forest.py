"""A whole forest plot: its columns of text, and the intervals beside them."""

from itertools import accumulate, groupby

from analyses.display.blocks import Forest, ForestLine, Heading
from analyses.report.figures.intervals import Column
from analyses.report.figures.sheet import Sheet
from analyses.report.figures.typeface import LEADING, SIZE, measure, widest, wrap
from analyses.report.palette import INK, POOLED, colour

_PAGE = 670.0
_LEAST_PLOT = 220.0
_WORDS = 200.0
_LEAST_HEADING = 80.0
_GAP = 16.0
_INDENT = 12.0
_SWATCH = 12.0
_PADDING = 3.5
_SMALL = 0.8


def draw(forest: Forest) -> Sheet:
    table = _Table(forest)
    sheet = table.sheet
    column = Column(sheet, forest, table.edges[-1], sheet.right)
    table.rule(1, 1.5)
    top = y = table.headings(table.spans(2))
    table.rule(top, 1)
    middles = []
    for line in forest.lines:
        below = table.row(line, y)
        middles.append((y + below) / 2)
        y = table.previous(line, below)
    y += _PADDING
    column.null(top, y)
    for line, middle in zip(forest.lines, middles, strict=True):
        column.interval(line, middle)
    table.rule(y, 1)
    sheet.bottom = column.axis(y)
    return sheet


class _Table:
    def __init__(self, forest: Forest) -> None:
        self.forest = forest
        self.widths = [self._width(place) for place in range(len(forest.columns))]
        self.edges = list(accumulate((width + _GAP for width in self.widths), initial=2.0))
        self.sheet = Sheet(max(_PAGE, self.edges[-1] + _LEAST_PLOT))

    def rule(self, y: float, weight: float) -> None:
        self.sheet.line([(0, y), (self.sheet.right, y)], INK, weight)

    def spans(self, top: float) -> float:
        """Like `headings` and `row`, it returns how far down it reaches."""
        spans = []
        for span, under in groupby(enumerate(self.forest.columns), key=lambda each: each[1].span):
            places = [place for place, _ in under]
            left, right = self.edges[places[0]], self.edges[places[-1] + 1] - _GAP
            spans += [(wrap(span, right - left, bold=True), left, right)] if span else []
        bottom = top + max((LEADING * len(lines) + 2 * _PADDING for lines, _, _ in spans), default=0)
        for lines, left, right in spans:
            self.sheet.text(
                lines, (left + right) / 2, bottom - _PADDING - LEADING * len(lines) / 2, "center", bold=True
            )
            self.sheet.line([(left, bottom), (right, bottom)], POOLED, 0.6)
        return bottom

    def headings(self, top: float) -> float:
        columns = self.forest.columns
        labels = [
            wrap(_label(each), room - _swatch(each), True) for each, room in zip(columns, self.widths, strict=True)
        ]
        depths = [len(lines) + (each.n is not None) for each, lines in zip(columns, labels, strict=True)]
        bottom = top + LEADING * max(depths, default=0) + _PADDING
        for place, (heading, lines) in enumerate(zip(columns, labels, strict=True)):
            y = bottom - LEADING * depths[place]
            self._cell(place, lines, y + LEADING * len(lines) / 2, True, _swatch(heading))
            self._cell(place, [_denominator(heading)], bottom - LEADING / 2, False)
            if heading.colour is not None and lines:
                start = 0 if self._words(place) else self.widths[place] - measure(lines[0], True) - _SWATCH
                self.sheet.dots([(self.edges[place] + start + 4, y + LEADING / 2)], colour(heading.colour), 8)
        return bottom + _PADDING

    def row(self, line: ForestLine, top: float) -> float:
        across = self._across(line)
        rooms = [self.edges[-1] - _GAP] if across else list(self.widths)
        rooms[0] -= _INDENT * line.indent
        bold = [across or _bold(line, place) for place in range(len(line.cells))]
        cells = [wrap(str(line.cells[place]), rooms[place], bold[place]) for place in range(min(len(bold), len(rooms)))]
        top += _PADDING * (across or line.leads)
        height = LEADING * max([1, *map(len, cells)]) + 2 * _PADDING
        for place, lines in enumerate(cells):
            indent = 0 if place else _INDENT * line.indent
            self._cell(place, lines, top + height / 2, bold[place], indent)
            if letter := line.marks.get(place):
                end = indent + widest(lines[-1:], bold[place]) if self._words(place) else self.widths[place]
                y = top + height / 2 + LEADING * (max(len(lines), 1) - 1) / 2
                self.sheet.text([letter], self.edges[place] + end + 1.5, y - 3.5, size=SIZE * _SMALL)
        return top + height

    def previous(self, line: ForestLine, top: float) -> float:
        """The last meeting's values, under the line's own."""
        cells = {
            place: wrap(_previous(line, place), width / _SMALL)
            for place, width in enumerate(self.widths)
            if place in line.previous
        }
        for place, lines in cells.items():
            x = self.edges[place] + (0 if self._words(place) else self.widths[place])
            y = top - _PADDING + LEADING * len(lines) / 2
            self.sheet.text(lines, x, y, "left" if self._words(place) else "right", colour=POOLED, size=SIZE * _SMALL)
        return top + LEADING * max(map(len, cells.values()), default=0)

    def _cell(self, place: int, lines: list[str], y: float, bold: bool, indent: float = 0) -> None:
        if self._words(place):
            self.sheet.text(lines, self.edges[place] + indent, y, bold=bold)
        else:
            self.sheet.text(lines, self.edges[place] + self.widths[place], y, "right", bold=bold)

    def _words(self, place: int) -> bool:
        return place == 0 or self.forest.columns[place].text

    def _across(self, line: ForestLine) -> bool:
        """Whether it is a subheading, with the width of the table to itself."""
        alone = len(line.cells) == 1 or (line.leads and not any(map(str, line.cells[1:])))
        return alone and len(self.forest.columns) > 1

    def _width(self, place: int) -> float:
        """Numbers are never broken, and headings only between words."""
        heading = self.forest.columns[place]
        needs = [measure(_denominator(heading))]
        for line in self.forest.lines:
            needs.append(min(_WORDS, measure(_previous(line, place)) * _SMALL))
            if place < len(line.cells) and not self._across(line):
                need = measure(str(line.cells[place]), _bold(line, place))
                need = min(need, _WORDS) if isinstance(line.cells[place], str) else need
                needs.append(need + (0 if place else _INDENT * line.indent))
        word = min(_WORDS, widest(_label(heading).split(" "), bold=True))
        label = wrap(_label(heading), max(*needs, word, _LEAST_HEADING) + 1, bold=True)
        return max(*needs, widest(label, bold=True) + _swatch(heading)) + 1


def _previous(line: ForestLine, place: int) -> str:
    return f"Previous: {line.previous[place]}" if place in line.previous else ""


def _bold(line: ForestLine, place: int) -> bool:
    return line.strong or (line.leads and place == 0)


def _label(heading: Heading) -> str:
    return heading.label.replace("% CI", "%\u00a0CI")


def _denominator(heading: Heading) -> str:
    return "" if heading.n is None else f"n = {heading.n:,}"


def _swatch(heading: Heading) -> float:
    return 0 if heading.colour is None else _SWATCH
