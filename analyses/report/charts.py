"""Charts as the JSON that plotly.js draws. Plain dictionaries, because plotly's own classes are slow to import."""

import math
from html import escape
from typing import Any

from analyses.display.blocks import Axis, Chart, Guide, Series
from analyses.display.frame import Frame, Label
from analyses.display.ticks import tick_label
from analyses.report.palette import GRID, INK, POOLED, colour, tint

Json = dict[str, Any]

_FONT = 'system-ui, -apple-system, "Segoe UI", "Liberation Sans", Arial, sans-serif'
_LEGEND = 24
_CROWD = 40
"""More points than this are drawn small and translucent, so that those that overlap can be seen."""


def figure(chart: Chart) -> Json:
    """Holds only what the chart shows."""
    bands = [trace for series in chart.series for trace in _band(series)]
    scattered = any(series.mark in ("points", "boxes") for series in chart.series)
    legend = sum(bool(series.name) for series in chart.series) > 1
    frame = Frame(chart)
    margin = {"l": frame.left, "r": frame.right, "t": frame.top + _LEGEND * legend, "b": frame.bottom}
    above = 1 + (frame.top - 6) / frame.height
    layout: Json = {
        "font": {"family": _FONT, "size": 12 if chart.small else 13, "color": INK},
        "paper_bgcolor": "#fff",
        "plot_bgcolor": "#fff",
        "height": frame.height + margin["t"] + margin["b"],
        "margin": margin,
        "xaxis": _axis(chart.x) | _ticks(frame.ticks("x"), chart.x) | {"showgrid": False},
        "yaxis": _axis(chart.y)
        | _ticks(frame.ticks("y"), chart.y)
        | {"rangemode": "normal" if scattered else "tozero"},
        "showlegend": legend,
        "legend": {"orientation": "h", "traceorder": "normal", "x": 0, "y": above, "yanchor": "bottom"},
        "hovermode": "closest" if scattered else "x unified",
        "dragmode": False,
        "shapes": [_guide(guide) for guide in frame.guides],
        "annotations": [_annotation(label, chart) for label in frame.labels],
    }
    if chart.tallies and not chart.x.limits:
        low, high = frame.extent("x")
        layout["xaxis"]["range"] = [low, high + (high - low) / 100]
    if any(series.mark == "boxes" for series in chart.series):
        places = [x for series in chart.series for x in series.x]
        layout |= {"boxmode": "group" if len(set(places)) < len(places) else "overlay", "boxgap": 0.45}
    traces = [_trace(series) | _share_of_width(series, chart) for series in chart.series]
    if _points_collide(chart):
        layout |= {"scattermode": "group", "scattergap": 0.7}
        traces = [trace | {"offsetgroup": str(each.colour)} for trace, each in zip(traces, chart.series, strict=True)]
    if chart.x.monthly:
        traces = [trace | {"xperiod": "M1", "xperiodalignment": "middle"} for trace in traces]
        if all(len(series.x) <= 8 for series in chart.series):
            # Left alone, plotly would tick so short a period in days.
            layout["xaxis"] |= {"dtick": "M1", "tickformat": "%b %Y"}
    return {"data": bands + traces, "layout": layout}


def _points_collide(chart: Chart) -> bool:
    """Whether two arms have an estimate and its whiskers at one place, where one would hide the other."""
    places = {(x, each.colour) for each in chart.series if each.mark == "points" and each.lower for x in each.x}
    return len({x for x, _ in places}) < len(places)


def _share_of_width(series: Series, chart: Chart) -> Json:
    """Plotly sets bars side by side, but does not narrow those that are given a width."""
    if series.mark != "bars" or not series.width:
        return {}
    bars = [each for each in chart.series if each.mark == "bars"]
    width, place = series.width / len(bars), next(place for place, each in enumerate(bars) if each is series)
    return {"width": width, "offset": place * width - series.width / 2}


def _text(words: str) -> str:
    """Plotly reads every label as HTML."""
    return escape(words, quote=False)


def _positions(series: Series) -> list[float | str]:
    return [_text(x) if isinstance(x, str) else x for x in series.x]


def _axis(axis: Axis) -> Json:
    drawn: Json = {
        "title": {"text": _text(axis.title), "standoff": 12, "font": {"size": 13}},
        "type": axis.scale,
        "automargin": True,
        "showline": True,
        "linecolor": POOLED,
        "ticks": "outside",
        "tickcolor": POOLED,
        "gridcolor": GRID,
        "zeroline": False,
    }
    if axis.percent:
        drawn |= {"tickformat": ".1~%", "hoverformat": ".1%"}
    elif axis.scale != "date":
        drawn |= {"exponentformat": "none", "separatethousands": True, "hoverformat": ",.4~f"}
    elif axis.monthly:
        drawn |= {"hoverformat": "%B %Y", "ticklabelmode": "period"}
    if axis.categories:
        drawn |= {"categoryorder": "array", "categoryarray": [_text(name) for name in axis.categories]}
    if axis.limits:
        low, high = axis.limits
        # Unlike `range`, these are in the data's own units on a log axis too.
        drawn["autorangeoptions"] = {"minallowed": low, "maxallowed": high}
    return drawn


def _ticks(ticks: list[float], axis: Axis) -> Json:
    if not ticks:
        return {}
    labels = [f"{tick_label(tick * 100)}%" if axis.percent else tick_label(tick) for tick in ticks]
    return {"tickvals": ticks, "ticktext": labels}


def _trace(series: Series) -> Json:
    trace: Json = {"name": _text(series.name), "x": _positions(series), "y": series.y, "showlegend": bool(series.name)}
    marker = {"color": colour(series.colour)}
    if series.mark == "bars":
        touching = {"marker": marker | {"line": {"color": "#fff", "width": 1}}}
        return trace | {"type": "bar", "marker": marker} | (touching if series.width else {})
    if series.mark == "boxes":
        return trace | _boxes(series)
    if series.mark == "points":
        size = {"size": 5, "opacity": 0.5} if len(series.x) > _CROWD else {"size": 8}
        return trace | {"type": "scatter", "mode": "markers", "marker": marker | size} | _whiskers(series)
    stroke: Json = {"width": 1.5, "dash": "dash"} if series.dashed else {"width": 2.5}
    stroke |= {"dash": "dot"} if series.dotted else {}
    return trace | {"type": "scatter", "mode": "lines", "line": marker | stroke | {"shape": _shape(series)}}


def _boxes(series: Series) -> Json:
    """Plotly is given each box ready made, and of the values themselves only the outliers."""
    return {
        "type": "box",
        # Plotly hides a trace whose first box has no values. The median is never drawn as a dot.
        "y": [[median, *beyond] for median, beyond in zip(series.y, series.outliers, strict=True)],
        "median": series.y,
        "q1": [low for low, _ in series.quartiles],
        "q3": [high for _, high in series.quartiles],
        "lowerfence": series.lower,
        "upperfence": series.upper,
        "boxpoints": "outliers",
        "marker": {"color": colour(series.colour), "size": 5, "opacity": 0.6},
        "line": {"width": 1.5},
        "fillcolor": tint(series.colour, 0.15),
    }


def _shape(series: Series) -> str:
    return "hv" if series.mark == "steps" else "linear"


def _whiskers(series: Series) -> Json:
    if not series.lower:
        return {}
    whiskers = {"array": _distances(series.y, series.upper), "arrayminus": _distances(series.lower, series.y)}
    return {"error_y": whiskers | {"type": "data", "symmetric": False, "color": colour(series.colour)}}


def _distances(lows: list[float | None], highs: list[float | None]) -> list[float | None]:
    return [None if low is None or high is None else high - low for low, high in zip(lows, highs, strict=True)]


def _band(series: Series) -> list[Json]:
    if not series.lower or series.mark not in ("line", "steps"):
        return []
    edge = {
        "type": "scatter",
        "mode": "lines",
        "x": _positions(series),
        "line": {"width": 0, "shape": _shape(series)},
        "showlegend": False,
        "hoverinfo": "skip",
    }
    shading = {"fill": "tonexty", "fillcolor": tint(series.colour, 0.15)}
    return [edge | {"y": series.lower}, edge | {"y": series.upper} | shading]


def _guide(guide: Guide) -> Json:
    across = "y" if guide.axis == "x" else "x"
    return {
        "type": "line",
        f"{guide.axis}0": guide.at,
        f"{guide.axis}1": guide.at,
        f"{across}ref": "paper",
        f"{across}0": 0,
        f"{across}1": 1,
        "line": {"color": POOLED, "width": 1.5, "dash": "dot"},
    }


def _annotation(label: Label, chart: Chart) -> Json:
    swatch = "" if label.colour is None else f'<span style="color:{colour(label.colour)}">●</span> '
    text = swatch + "<br>".join(map(_text, label.lines))
    drawn: Json = {"text": f"<b>{text}</b>" if label.strong else text, "showarrow": False, "font": {"size": 12}}
    for name, place, axis in (("x", label.x, chart.x), ("y", label.y, chart.y)):
        # Unlike a shape, an annotation on a log axis is placed by its logarithm.
        at = math.log10(place.at) if axis.scale == "log" and not place.edge else place.at
        drawn |= {name: at, f"{name}ref": "paper" if place.edge else name, f"{name}shift": place.shift}
    return drawn | {"xanchor": label.align, "align": label.align, "yanchor": "middle", "borderpad": 0}
