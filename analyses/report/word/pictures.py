"""Puts figures in a Word file, each with words for a reader who cannot see it. Lengths are in points."""

import io
from itertools import count
from typing import NamedTuple

from docx.parts.document import DocumentPart

from analyses.display.blocks import Chart, Flow, Forest, ForestLine
from analyses.report import figures
from analyses.report.document.fitting import LANDSCAPE, PORTRAIT

_HEADINGS = 110.0
"""Room on a figure's page for the headings above it and the notes below."""
_LINE = 15.0


class Picture(NamedTuple):
    number: int
    relationship: str
    width: float
    height: float
    description: str


class Pictures:
    def __init__(self, part: DocumentPart) -> None:
        self._part = part
        self._numbers = count(1)

    def figure(self, block: Chart | Flow, subject: str, landscape: bool) -> Picture:
        """`subject` names a figure that has no title of its own."""
        title = block.title or subject
        description = _chart(block, title) if isinstance(block, Chart) else _flow(block, title)
        width, height = (LANDSCAPE, PORTRAIT) if landscape else (PORTRAIT, LANDSCAPE)
        return self._add(figures.image(block, "png"), description, width, height - _HEADINGS)

    def whisker(self, forest: Forest, line: ForestLine, width: float) -> Picture:
        shown = ", ".join(filter(None, map(str, line.cells)))
        description = f"Estimate and interval: {shown}" if line.interval else "The line of no effect"
        return self._add(figures.whisker(forest, line, "png", width, _LINE), description, width)

    def axis(self, forest: Forest, width: float) -> Picture:
        sides = " Left: {}. Right: {}.".format(*forest.favours) if forest.favours else ""
        description = f"Axis of the forest plot: {forest.x.title}.{sides}"
        return self._add(figures.forest_axis(forest, "png", width), description, width)

    def _add(self, png: bytes, description: str, widest: float, tallest: float = PORTRAIT) -> Picture:
        relationship, image = self._part.get_or_add_image(io.BytesIO(png))
        width, height = image.width.pt, image.height.pt
        scale = min(1, widest / width, tallest / height)
        return Picture(next(self._numbers), relationship, width * scale, height * scale, description)


def _chart(chart: Chart, title: str) -> str:
    axes = " against ".join(filter(None, [chart.y.title, chart.x.title]))
    names = ", ".join(dict.fromkeys(series.name for series in chart.series if series.name))
    return ". ".join(filter(None, [f"Chart: {title}", axes, names and f"It shows {names}"])) + "."


def _flow(flow: Flow, title: str) -> str:
    boxes = (" ".join(" ".join(box.heading + box.lines).split()) for box in flow.boxes)
    return ". ".join([f"Flow diagram: {title}", *boxes]) + "."
