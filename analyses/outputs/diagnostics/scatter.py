"""Points for a plot of rows: few enough to draw, and in an order that does not follow the participants'."""

import numpy as np

from analyses.display.blocks import Series
from analyses.methods.fit import Floats

_MOST = 600
_GRID = 30


def scatter(x: Floats, y: Floats, colour: int | None = None) -> Series:
    """Of a crowd, one point stands for each cell of a grid, so every outlier stays. A sample shows the density."""
    known = np.isfinite(x) & np.isfinite(y)
    points = np.unique(np.column_stack([x, y])[known], axis=0)
    if len(points) > _MOST:
        cells = np.round((points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-300) * _GRID)
        kept = [
            np.unique(cells, axis=0, return_index=True)[1],
            np.linspace(0, len(points) - 1, _MOST // 2).astype(int),
            points.argmin(axis=0),
            points.argmax(axis=0),
        ]
        points = points[np.unique(np.concatenate(kept))]
    across, up = ([float(f"{value:.6g}") for value in column] for column in points.T)
    return Series(mark="points", x=across, y=list(up), colour=colour)


def thinned(rows: int) -> list[str]:
    """A footnote, if one is called for."""
    return ["Overlapping points are thinned, keeping the extremes."] if rows > _MOST else []
