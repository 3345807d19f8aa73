"""A small, invented, two-arm trial: the shortest plan to learn from."""

from datetime import date

from trialstats.examples.dressing.forms import simulate
from trialstats.examples.example import Example

EXAMPLE = Example(
    name="dressing",
    title="Simulated trial of a wound dressing",
    simulate=simulate,
    seed=1,
    early=date(2024, 2, 15),
    interim=date(2025, 6, 30),
    final=date(2026, 6, 30),
)
