"""MEErKAT, simulated: a 2x2 factorial trial of surgery for Crohn's disease, with a time-to-event outcome."""

from datetime import date

from trialstats.examples.example import Example
from trialstats.examples.meerkat.forms import simulate

EXAMPLE = Example(
    name="meerkat",
    title="MEErKAT (simulated): Kono-S anastomosis and extended mesenteric resection in Crohn's disease",
    simulate=simulate,
    seed=1,
    early=date(2023, 1, 31),
    interim=date(2024, 6, 30),
    final=date(2026, 2, 28),
)
