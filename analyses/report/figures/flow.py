"""A flow diagram, in the places that `analyses.display.flow` gave its boxes."""

from analyses.display.blocks import Box, Flow
from analyses.display.flow import arrowhead
from analyses.display.lettering import LEADING, PADDING
from analyses.report.figures.sheet import Align, Sheet, rectangle
from analyses.report.figures.typeface import SIZE, widest
from analyses.report.palette import POOLED, colour

_LEFT_EDGE = "#8994a2"


def draw(flow: Flow) -> Sheet:
    sheet = Sheet(flow.width, flow.height)
    for connector in flow.connectors:
        sheet.line(connector.points, POOLED)
        if connector.arrow:
            sheet.shape(arrowhead(connector), POOLED)
    size = min(map(_fitting_size, flow.boxes), default=SIZE)
    for box in flow.boxes:
        _box(sheet, box, size)
    return sheet


def _fitting_size(box: Box) -> float:
    """The text was wrapped for another typeface, in which some words are narrower."""
    room = box.width - 1.5 * PADDING
    return SIZE * room / max(room, widest(box.heading, bold=True), widest(box.lines))


def _box(sheet: Sheet, box: Box, size: float) -> None:
    step = box.role == "step"
    outline = rectangle(box.x, box.y, box.x + box.width, box.y + box.height)
    edge = _LEFT_EDGE if box.role == "left" else colour(box.colour)
    sheet.shape(outline, colour(box.colour), 0.08 * step, edge, "dashed" if box.role == "ongoing" else "solid")
    align: Align = "center" if step and not box.lines else "left"
    x = box.x + (box.width / 2 if align == "center" else PADDING)
    for index, line in enumerate(box.heading + box.lines):
        sheet.text(
            [line], x, box.y + PADDING + LEADING * (index + 0.5), align, bold=index < len(box.heading), size=size
        )
