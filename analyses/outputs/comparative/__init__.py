"""What every kind that compares arms by a model has in common, whatever its family of outcome."""

from analyses.outputs.comparative.kind import Comparative
from analyses.outputs.comparative.options import Described
from analyses.outputs.comparative.outcomes import OfOutcomes

__all__ = ["Comparative", "Described", "OfOutcomes"]
