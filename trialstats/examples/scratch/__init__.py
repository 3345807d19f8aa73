"""The Endometrial Scratch trial, simulated: two arms, 1,044 women having their first IVF cycle."""

from datetime import date

from trialstats.examples.example import Example
from trialstats.examples.scratch.forms import simulate

EXAMPLE = Example(
    name="scratch",
    title="Endometrial Scratch (simulated)",
    simulate=simulate,
    seed=1,
    early=date(2023, 10, 31),
    interim=date(2025, 6, 30),
    final=date(2027, 3, 31),
)
