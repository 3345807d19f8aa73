"""A simulation of E-Freeze: freezing all embryos against fresh transfer, in 1,086 couples having IVF."""

from datetime import date

from trialstats.examples.e_freeze.forms import simulate
from trialstats.examples.example import Example

EXAMPLE = Example(
    name="e-freeze",
    title="Simulated E-Freeze trial of frozen or fresh embryo transfer",
    simulate=simulate,
    seed=1,
    early=date(2022, 5, 31),
    interim=date(2024, 6, 30),
    final=date(2026, 6, 30),
)
