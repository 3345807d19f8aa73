"""Cuts a flow diagram that is too tall to read on one page."""

import math

from analyses.display.blocks import Connector, Flow

_TALLEST = 1150
"""Shrunk to a page, a diagram of this height has lettering of about 6 points."""
_CLEARANCE = 10


def pages(flow: Flow) -> list[Flow]:
    """Cuts fall between boxes, as evenly as they can. Only the last part has the footnotes."""
    count = math.ceil(flow.height / _TALLEST)
    above = {box.y - _CLEARANCE for box in flow.boxes if box.y > _CLEARANCE}
    gaps = sorted(y for y in above if not any(box.y <= y <= box.y + box.height for box in flow.boxes))
    if count < 2 or not gaps:
        return [flow]
    cuts = sorted({min(gaps, key=lambda y: abs(y - flow.height * part / count)) for part in range(1, count)})
    bands = list(zip([0, *cuts], [*cuts, flow.height], strict=True))
    return [
        Flow(
            title=f"{flow.title or 'The flow'} (part {part} of {len(bands)})",
            width=flow.width,
            height=bottom - top,
            boxes=[box.model_copy(update={"y": box.y - top}) for box in flow.boxes if top <= box.y < bottom],
            connectors=[_within(each, top, bottom) for each in flow.connectors if _crosses(each, top, bottom)],
            footnotes=flow.footnotes if part == len(bands) else ["Continued in the next part."],
        )
        for part, (top, bottom) in enumerate(bands, 1)
    ]


def _crosses(connector: Connector, top: float, bottom: float) -> bool:
    heights = [y for _, y in connector.points]
    return min(heights) < bottom and max(heights) >= top


def _within(connector: Connector, top: float, bottom: float) -> Connector:
    """Connectors run across or down, so one is cut by stopping at its first point beyond each edge."""
    points = connector.points
    first = max((place for place, (_, y) in enumerate(points) if y < top), default=0)
    last = min((place for place, (_, y) in enumerate(points) if y > bottom), default=len(points) - 1)
    kept = [(x, min(max(y, top), bottom) - top) for x, y in points[first : last + 1]]
    return Connector(points=kept, arrow=connector.arrow and points[-1][1] < bottom)
