"""The pairs of arms that a design compares."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from analyses.blinding import View
from analyses.extract.sample import Group, Levels, Sample
from analyses.plan.schema import Comparison


@dataclass(frozen=True)
class Contrast:
    """One arm against another of the same factor. Arms are given by their place among the factor's levels."""

    name: str
    title: str
    declared: str
    """The plan's name for its comparison, if the plan declares comparisons."""
    factor: str
    """Empty if it compares two cells of a factorial trial."""
    level: int
    reference: int
    within: tuple[tuple[str, str], ...] = ()

    def select(self, sample: Sample) -> Sample:
        """Those who enter its models: every arm of the factor, and not just the two compared."""
        kept = np.ones(len(sample), dtype=bool)
        for factor, level in self.within:
            kept &= sample.arms(factor).masks()[level]
        return sample.keep(kept)

    def arms(self, sample: Sample) -> Levels:
        if self.factor:
            return sample.arms(self.factor)
        cells = sample.cells()
        return Levels(
            tuple(cell.label for cell in cells), np.select([cell.mask for cell in cells], list(range(len(cells))), -1)
        )

    def other_factors(self, sample: Sample) -> list[str]:
        """Those that vary among the people in its models."""
        return [each for each in sample.factors if self.factor and each not in (self.factor, *dict(self.within))]

    def groups(self, sample: Sample) -> tuple[Group, Group]:
        """The reference arm, then the other."""
        if not self.factor:
            cells = sample.cells()
            return replace(cells[self.reference], span=""), replace(cells[self.level], span="")
        margin, arms = sample.margin(self.factor), sample.data.plan.arms(self.factor)
        reference, level = (
            replace(margin[place], label=arms[place] if self.declared else margin[place].label, span="")
            for place in (self.reference, self.level)
        )
        return reference, level


def contrasts(sample: Sample, chosen: Sequence[str] = ()) -> list[Contrast]:
    """None where the sample has no arms. `chosen` picks among the plan's declared comparisons."""
    declared = sample.data.plan.design.comparisons
    if not sample.factors:
        return []
    if declared:
        return [contrast for name in chosen or declared for contrast in _pairs(sample, declared[name], str(name))]
    return [contrast for factor in sample.factors for contrast in _pairs(sample, Comparison(factor=factor), "")]


def pairwise(sample: Sample) -> list[Contrast]:
    """Each cell of a factorial trial against each one before it."""
    labels = [cell.label for cell in sample.cells()]
    names = {pair: f"{labels[pair[1]]} vs {labels[pair[0]]}" for pair in combinations(range(len(labels)), 2)}
    return [Contrast(name, name, "", "", level, reference) for (reference, level), name in names.items()]


def _pairs(sample: Sample, comparison: Comparison, declared: str) -> list[Contrast]:
    arms = sample.data.plan.arms(comparison.factor)
    labels = [group.label for group in sample.margin(comparison.factor)]
    first = arms.index(comparison.reference or arms[0])
    pairs = [(first, place) for place, arm in enumerate(arms) if place != first and comparison.level in ("", arm)]
    if sample.data.view is View.CODED:
        # No group is the reference, so the pair that matters may be any.
        pairs = list(combinations(range(len(arms)), 2))
    within = "".join(f", within {level}" for level in comparison.within.values())
    found = []
    for reference, level in pairs:
        pair = f"{labels[level]} vs {labels[reference]}"
        name = f"{declared}: {pair}" if declared and len(pairs) > 1 else declared or pair
        heading = comparison.label or (f"Comparison {declared}" if declared else "")
        title = f"{heading}: {pair}{within}" if heading else pair
        found.append(
            Contrast(name, title, declared, comparison.factor, level, reference, tuple(comparison.within.items()))
        )
    return found
