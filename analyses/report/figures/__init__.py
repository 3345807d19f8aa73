"""Figures as SVG and PNG, for documents and downloads. Each file states its own size, at which its text is about 8 pt.

A chart is 170 mm wide and a small one half that. Whole forest plots and flow diagrams are as wide as their text needs.
The modules are imported on first use, because matplotlib is slow to import.
"""

from typing import Literal

from analyses.display.blocks import Chart, Flow, Forest, ForestLine

Format = Literal["svg", "png"]


def image(block: Chart | Forest | Flow, format: Format, mark: str = "") -> bytes:
    """A document sets the title and footnotes itself. With a `mark` the figure stands alone, so it carries them."""
    from analyses.report.figures import caption, chart, flow, forest

    match block:
        case Chart():
            sheet = chart.draw(block)
        case Forest():
            sheet = forest.draw(block)
        case Flow():
            sheet = flow.draw(block)
    if mark:
        caption.add(sheet, block, mark)
    return sheet.file(format, ": ".join(filter(None, [mark, block.title])))


def whisker(forest: Forest, line: ForestLine, format: Format, width: float = 150, height: float = 16) -> bytes:
    """One line's cell of a forest plot's last column, sized in points. The line of no effect runs its full height."""
    from analyses.report.figures import intervals

    return intervals.cell(forest, line, width, height).file(format)


def forest_axis(forest: Forest, format: Format, width: float = 150) -> bytes:
    """What goes under whiskers of the same width: the ticks, the axis's title and what each side favours."""
    from analyses.report.figures import intervals

    return intervals.foot(forest, width).file(format)
