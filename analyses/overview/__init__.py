"""What comes before a report's contents. It is made from the view's own outputs, so it holds nothing that they lack."""

from analyses.overview.changes import since
from analyses.overview.cutoff import aged

__all__ = ["aged", "since"]
