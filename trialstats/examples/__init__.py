"""Simulated trials. Each is a package with a `plan.yaml` and an `EXAMPLE`, and one entry in `NAMES`."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from trialstats.examples.example import Example

NAMES = ("dressing", "scratch", "loci", "meerkat", "vaginal-ring", "e-freeze")


def named(name: str) -> "Example":
    example: Example = import_module(f"{__name__}.{name.replace('-', '_')}").EXAMPLE
    return example
