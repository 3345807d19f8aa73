"""A one-arm safety trial of a progesterone vaginal ring after fresh embryo transfer, with simulated data."""

from datetime import date

from trialstats.examples.example import Example
from trialstats.examples.vaginal_ring.forms import simulate

EXAMPLE = Example(
    name="vaginal-ring",
    title="Simulated safety trial of a progesterone vaginal ring",
    simulate=simulate,
    seed=293,
    early=date(2025, 3, 31),
    interim=date(2025, 12, 31),
    final=date(2026, 12, 31),
)
