"""LOCI, simulated: a 2×2 factorial trial of ovulation induction, with outcomes that span cycles and babies."""

from datetime import date

from trialstats.examples.example import Example
from trialstats.examples.loci.extract import simulate

EXAMPLE = Example(
    name="loci",
    title="LOCI (simulated): letrozole or clomifene, with or without metformin",
    simulate=simulate,
    seed=4,
    early=date(2021, 6, 30),
    interim=date(2024, 4, 30),
    final=date(2026, 6, 30),
)
