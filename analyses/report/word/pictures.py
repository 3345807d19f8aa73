"""Puts figures in a Word file, each with words for a reader who cannot see it. Lengths are in points."""

import io
from itertools import count
from typing import NamedTuple

from docx.package import Package
from docx.parts.image import ImagePart

from analyses.display.blocks import Chart, Flow, Forest, ForestLine
from analyses.report import figures
from analyses.report.document.fitting import LANDSCAPE, PORTRAIT

_HEADINGS = 140.0
"""Room on a figure's page for the headings above it and the notes below."""
_LINE = 15.0


class Picture(NamedTuple):
    number: int
    relationship: str
    width: float
    height: float
    description: str


class Pictures:
    def __init__(self, package: Package) -> None:
        self.parts: dict[str, ImagePart] = {}
        """By the name that the document refers to each by."""
        self._package = package
        self._numbers = count(1)

    def figure(self, block: Chart | Flow, subject: str, abreast: int) -> Picture:
        """`subject` names a figure that has no title of its own."""
        title = block.title or subject
        description = _chart(block, title) if isinstance(block, Chart) else _flow(block, title)
        return self._add(figures.image(block, "png"), description, PORTRAIT / abreast, LANDSCAPE - _HEADINGS)

    def whisker(self, forest: Forest, line: ForestLine, width: float) -> Picture:
        shown = ", ".join(filter(None, map(str, line.cells)))
        description = f"Estimate and interval: {shown}" if line.interval else "The line of no effect"
        return self._add(figures.whisker(forest, line, "png", width, _LINE), description, width)

    def axis(self, forest: Forest, width: float) -> Picture:
        sides = " Left: {}. Right: {}.".format(*forest.favours) if forest.favours else ""
        description = f"Axis of the forest plot: {forest.x.title}.{sides}"
        return self._add(figures.forest_axis(forest, "png", width), description, width)

    def _add(self, png: bytes, description: str, widest: float, tallest: float = PORTRAIT) -> Picture:
        part = self._package.get_or_add_image_part(io.BytesIO(png))
        relationship = f"image{part.partname.idx}"
        self.parts[relationship] = part
        width, height = part.image.width.pt, part.image.height.pt
        scale = min(1, widest / width, tallest / height)
        return Picture(next(self._numbers), relationship, width * scale, height * scale, description)


def _chart(chart: Chart, title: str) -> str:
    axes = " against ".join(filter(None, [chart.y.title, chart.x.title]))
    names = ", ".join(dict.fromkeys(series.name for series in chart.series if series.name))
    return ". ".join(filter(None, [f"Chart: {title}", axes, names and f"It shows {names}"])) + "."


def _flow(flow: Flow, title: str) -> str:
    boxes = (" ".join(" ".join(box.heading + box.lines).split()) for box in flow.boxes)
    return ". ".join([f"Flow diagram: {title}", *boxes]) + "."
