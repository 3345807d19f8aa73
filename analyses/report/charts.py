"""Charts as the JSON that plotly.js draws. Plain dictionaries, because plotly's own classes are slow to import."""

from html import escape
from typing import Any

from analyses.display.blocks import Axis, Chart, Guide, Series
from analyses.report.palette import GRID, INK, POOLED, colour, tint

Json = dict[str, Any]

_FONT = 'system-ui, -apple-system, "Segoe UI", "Liberation Sans", Arial, sans-serif'


def figure(chart: Chart) -> Json:
    """Holds only what the chart shows."""
    bands = [trace for series in chart.series for trace in _band(series)]
    layout: Json = {
        "font": {"family": _FONT, "size": 13, "color": INK},
        "paper_bgcolor": "#fff",
        "plot_bgcolor": "#fff",
        "margin": {"l": 64, "r": 24, "t": 32, "b": 44},
        "xaxis": _axis(chart.x) | {"showgrid": False},
        "yaxis": _axis(chart.y) | {"rangemode": "tozero"},
        "showlegend": sum(bool(series.name) for series in chart.series) > 1,
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "hovermode": "x unified",
        "dragmode": False,
        "shapes": [_guide(guide) for guide in chart.guides],
    }
    labelled = [guide.at for guide in chart.guides if guide.axis == "y" and guide.label]
    if labelled and not chart.y.limits:
        # Plotly makes room for the line, but not for the label above it.
        layout["yaxis"]["autorangeoptions"] = {"include": max(labelled) * 1.1}
    traces = [_trace(series) for series in chart.series]
    if chart.x.monthly:
        traces = [trace | {"xperiod": "M1", "xperiodalignment": "middle"} for trace in traces]
        if all(len(series.x) <= 8 for series in chart.series):
            # Left alone, plotly would tick so short a period in days.
            layout["xaxis"] |= {"dtick": "M1", "tickformat": "%b %Y"}
    return {"data": bands + traces, "layout": layout}


def _text(words: str) -> str:
    """Plotly reads every label as HTML."""
    return escape(words, quote=False)


def _positions(series: Series) -> list[float | str]:
    return [_text(x) if isinstance(x, str) else x for x in series.x]


def _axis(axis: Axis) -> Json:
    drawn: Json = {
        "title": {"text": _text(axis.title), "standoff": 12},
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
        drawn |= {"exponentformat": "none", "separatethousands": True, "hoverformat": ",.2~f"}
    elif axis.monthly:
        drawn |= {"hoverformat": "%B %Y", "ticklabelmode": "period"}
    if axis.limits:
        low, high = axis.limits
        # Unlike `range`, these are in the data's own units on a log axis too.
        drawn["autorangeoptions"] = {"minallowed": low, "maxallowed": high}
    return drawn


def _trace(series: Series) -> Json:
    trace: Json = {"name": _text(series.name), "x": _positions(series), "y": series.y, "showlegend": bool(series.name)}
    marker = {"color": colour(series.colour)}
    if series.mark == "bars":
        return trace | {"type": "bar", "marker": marker}
    if series.mark == "points":
        return trace | {"type": "scatter", "mode": "markers", "marker": marker | {"size": 8}} | _whiskers(series)
    stroke = {"width": 1.5, "dash": "dash"} if series.dashed else {"width": 2.5}
    return trace | {"type": "scatter", "mode": "lines", "line": marker | stroke | {"shape": _shape(series)}}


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
        "label": {"text": _text(guide.label), "textposition": "start", "yanchor": "bottom", "font": {"size": 12}},
    }
