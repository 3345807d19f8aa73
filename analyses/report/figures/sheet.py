"""A page to draw on, measured from its top left in hundredths of an inch, which are close to a screen's pixels.

It uses no pyplot and changes no setting of matplotlib's, so threads may draw at once. It has no `Axes` either: margins
and ticks come from `analyses.display`, as they do for the screen.
"""

import re
from collections.abc import Sequence
from io import BytesIO
from typing import Literal

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox

from analyses.display.flow import Point
from analyses.report.figures.typeface import LEADING, SIZE, font_file, printable
from analyses.report.palette import INK

Align = Literal["left", "center", "right"]
Dash = Literal["solid", "dashed", "dotted"]

POINT = 0.72
"""One unit of a sheet, in points."""
_PER_INCH = 100
_DPI = 300
_MOST_PIXELS = 40e6
_RANDOM_ID = re.compile(rb'( id="|url\(#|href="#)(\w+[0-9a-f]{10})(?=["\)])')


class Sheet:
    """What is drawn later lies on top. The edges may be moved until the file is made."""

    def __init__(self, width: float, height: float = 0) -> None:
        self.left, self.right, self.top, self.bottom = 0.0, width, 0.0, height
        self.window: tuple[float, float, float, float] | None = None
        """While it is set, what is drawn is cut off at this left, top, right and bottom."""
        self._figure = Figure(dpi=_DPI, facecolor="white", frameon=True)
        self._figure.set_layout_engine("none")
        self._inches = Affine2D()
        self._transform = self._inches + self._figure.dpi_scale_trans

    def line(self, points: Sequence[Point], colour: str, weight: float = 1, dash: Dash = "solid") -> None:
        """A point that is not a number leaves a gap."""
        across, down = [x for x, _ in points], [y for _, y in points]
        self._add(Line2D(across, down, color=colour, linewidth=weight * POINT, linestyle=dash, solid_capstyle="butt"))

    def dots(self, points: Sequence[Point], colour: str, size: float, opacity: float = 1) -> None:
        dots = Line2D([x for x, _ in points], [y for _, y in points], color=colour, alpha=opacity, linestyle="none")
        dots.set(marker="o", markersize=size * POINT, markeredgewidth=0)
        self._add(dots)

    def shape(
        self, points: Sequence[Point], fill: str, opacity: float = 1, edge: str = "none", dash: Dash = "solid"
    ) -> None:
        self._add(Polygon(points, facecolor=to_rgba(fill, opacity), edgecolor=edge, linewidth=POINT, linestyle=dash))

    def text(
        self,
        lines: Sequence[str],
        x: float,
        y: float,
        align: Align = "left",
        *,
        bold: bool = False,
        colour: str = INK,
        size: float = SIZE,
        upright: bool = False,
    ) -> None:
        """The lines are centred on `y`; or on `x`, if they are `upright` and read from the bottom up."""
        font = FontProperties(fname=font_file(bold), size=size * POINT)
        for index, line in enumerate(lines):
            if words := printable(line, bold):
                baseline = (index - (len(lines) - 1) / 2) * LEADING + size * 0.35
                at = (x + baseline, y) if upright else (x, y + baseline)
                text = Text(*at, words, color=colour, fontproperties=font, parse_math=False, usetex=False)
                text.set(horizontalalignment=align, rotation=90 * upright, rotation_mode="anchor")
                self._add(text)

    def file(self, format: str, title: str = "") -> bytes:
        width, height = (self.right - self.left) / _PER_INCH, (self.bottom - self.top) / _PER_INCH
        self._inches.clear().translate(-self.left, -self.bottom).scale(1 / _PER_INCH, -1 / _PER_INCH)
        self._figure.set_size_inches(width, height)
        named = {"Title": printable(title)} if title else {}
        file = BytesIO()
        if format == "png":
            self._figure.set_dpi(min(_DPI, (_MOST_PIXELS / (width * height)) ** 0.5))
            FigureCanvasAgg(self._figure).print_png(file, metadata={"Software": None} | named)  # type: ignore[no-untyped-call]
            return file.getvalue()
        if format == "svg":
            unsaid = dict.fromkeys(("Creator", "Date", "Format", "Type"))
            FigureCanvasSVG(self._figure).print_svg(file, metadata=unsaid | named)  # type: ignore[no-untyped-call]
            return _numbered(file.getvalue())
        raise ValueError(f"A figure is drawn as svg or png, not {format}.")

    def _add(self, artist: Artist) -> None:
        artist.set_transform(self._transform)
        artist.set_zorder(1)
        if self.window:
            artist.set_clip_box(TransformedBbox(Bbox.from_extents(*self.window), self._transform))
        self._figure.add_artist(artist)


def rectangle(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _numbered(svg: bytes) -> bytes:
    """Matplotlib gives clips and markers random ids, unless a setting that all threads share is changed."""
    ids: dict[bytes, int] = {}
    return _RANDOM_ID.sub(lambda found: b"%bpart%d" % (found[1], ids.setdefault(found[2], len(ids))), svg)
