"""A chart: its plotting area, and the axes, guides, labels and legend round it."""

import math
from itertools import pairwise

from analyses.display.blocks import Chart
from analyses.display.frame import Frame, Label
from analyses.report.figures import marks, scales
from analyses.report.figures.marks import Plot
from analyses.report.figures.sheet import Sheet
from analyses.report.figures.typeface import LEADING, measure, widest, wrap
from analyses.report.palette import GRID, POOLED, colour

_WIDTH = 670.0
_SMALL_WIDTH = 330.0
_TICK = 5.0
_KEY = 26.0
_SWATCH = 12.0
_BLEED = 4.0
"""How far a mark at the very end of an axis may reach beyond it."""
_AXIS_DEPTH = 46.0
"""How much of a frame's bottom margin is free for the ticks and title of the axis."""
_UPRIGHT_ROOM = 120.0


def draw(chart: Chart) -> Sheet:
    frame = Frame(chart)
    x, y = scales.horizontal(chart, frame), scales.vertical(chart, frame)
    sheet = Sheet(_SMALL_WIDTH if chart.small else _WIDTH)
    height = frame.height * 0.85
    title = wrap(chart.y.title, height + 20)
    inset = LEADING * len(title) + widest([label for _, label in y.ticks]) + _TICK + 13
    left = max(frame.left, inset) if chart.tallies else max(inset, 32)
    right = sheet.right - max(frame.right, measure(x.ticks[-1][1]) / 2 if x.ticks and not x.categories else 0)
    top = _legend(sheet, chart, inset) + frame.top
    plot = Plot(sheet, x, y, left, top, right, top + height)
    _vertical_axis(plot)
    sheet.text(title, left - inset + 2 + LEADING * len(title) / 2, top + height / 2, "center", upright=True)
    depth = _horizontal_axis(plot)
    _guides(plot, frame)
    sheet.window = (left - _BLEED, top - _BLEED, right + _BLEED, plot.bottom + _BLEED)
    marks.draw(plot, chart.series)
    sheet.window = None
    sheet.bottom = plot.bottom + depth
    for label in frame.labels:
        _label(plot, label, depth - _AXIS_DEPTH)
    return sheet


def _legend(sheet: Sheet, chart: Chart, left: float) -> float:
    """In rows above the chart. Returns how far down they reach."""
    named = [series for series in chart.series if series.name]
    if len(named) < 2:
        return 0
    x, top, bottom = left, 2.0, 2.0
    for series in named:
        lines = wrap(series.name, sheet.right - left - _KEY - 2)
        if x > left and x + _KEY + widest(lines) > sheet.right:
            x, top = left, bottom
        marks.key(sheet, series, x, top + LEADING / 2, _KEY - 5)
        sheet.text(lines, x + _KEY, top + LEADING * len(lines) / 2)
        x += _KEY + widest(lines) + 16
        bottom = max(bottom, top + LEADING * len(lines) + 2)
    return bottom


def _vertical_axis(plot: Plot) -> None:
    for tick, label in plot.y.ticks:
        y = plot.down(tick)
        plot.sheet.line([(plot.left, y), (plot.right, y)], GRID, 0.8)
        plot.sheet.line([(plot.left - _TICK, y), (plot.left, y)], POOLED)
        plot.sheet.text([label], plot.left - _TICK - 3, y, "right")
    plot.sheet.line([(plot.left, plot.top), (plot.left, plot.bottom), (plot.right, plot.bottom)], POOLED)


def _horizontal_axis(plot: Plot) -> float:
    """Returns how deep it is."""
    ticks = [(plot.along(tick), label) for tick, label in plot.x.ticks]
    for x, _ in ticks:
        plot.sheet.line([(x, plot.bottom), (x, plot.bottom + _TICK)], POOLED)
    depth = _TICK + 2 + _tick_labels(plot, ticks, plot.bottom + _TICK + 2) + 4
    title = wrap(plot.x.axis.title, plot.right - plot.left)
    plot.sheet.text(title, (plot.left + plot.right) / 2, plot.bottom + depth + LEADING * len(title) / 2, "center")
    return depth + LEADING * len(title) + 3


def _tick_labels(plot: Plot, ticks: list[tuple[float, str]], top: float) -> float:
    """Crowded categories wrap, or else stand upright. Crowded numbers are thinned. Returns how deep they are."""
    labels = [label for _, label in ticks]
    room = min((after - before for (before, _), (after, _) in pairwise(ticks)), default=plot.right - plot.left)
    if not plot.x.categories:
        end = -math.inf
        for x, label in ticks:
            if x - measure(label) / 2 > end:
                plot.sheet.text([label], x, top + LEADING / 2, "center")
                end = x + measure(label) / 2 + 6
        return LEADING
    if widest(" ".join(labels).split()) <= room - 6:
        wrapped = [(x, wrap(label, room - 6)) for x, label in ticks]
        for x, lines in wrapped:
            plot.sheet.text(lines, x, top + LEADING * len(lines) / 2, "center")
        return LEADING * max(len(lines) for _, lines in wrapped)
    length = _UPRIGHT_ROOM
    while any(len(wrap(label, length)) > max(1, room // LEADING) for label in labels):
        length *= 1.25
    wrapped = [(x, wrap(label, length)) for x, label in ticks[:: math.ceil(LEADING * 0.8 / room)]]
    for x, lines in wrapped:
        plot.sheet.text(lines, x, top + 2, "right", upright=True)
    return max(widest(lines) for _, lines in wrapped) + 4


def _guides(plot: Plot, frame: Frame) -> None:
    for guide in frame.guides:
        if guide.axis == "x":
            ends = [(plot.along(guide.at), y) for y in (plot.top, plot.bottom)]
        else:
            ends = [(x, plot.down(guide.at)) for x in (plot.left, plot.right)]
        plot.sheet.line(ends, POOLED, 1.3, "dotted")


def _label(plot: Plot, label: Label, drop: float) -> None:
    """Those under the chart drop as far as the axis is deeper than the frame allowed."""
    sheet = plot.sheet
    x = ((plot.right if label.x.at else plot.left) if label.x.edge else plot.along(label.x.at)) + label.x.shift
    y = ((plot.top if label.y.at else plot.bottom + drop) if label.y.edge else plot.down(label.y.at)) - label.y.shift
    if label.colour is not None:
        sheet.dots([(x + 4, y - LEADING * (len(label.lines) - 1) / 2)], colour(label.colour), 8)
        x += _SWATCH
    sheet.text(label.lines, x, y, label.align, bold=label.strong)
    size = widest(label.lines, label.strong)
    start = x - size * {"left": 0, "center": 0.5, "right": 1}[label.align]
    sheet.left, sheet.right = min(sheet.left, start - 1), max(sheet.right, start + size + 1)
    half = LEADING * len(label.lines) / 2
    sheet.top, sheet.bottom = min(sheet.top, y - half), max(sheet.bottom, y + half + 2)
