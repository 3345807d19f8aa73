"""Design matrices, built by hand: a formula would run a plan's text as Python."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analyses.extract.sample import Levels
from analyses.methods.fit import Codes, Floats, NotEstimable


@dataclass(frozen=True)
class Term:
    label: str
    columns: Floats
    values: Floats | None = None
    """A number as it was recorded."""


def number_term(label: str, values: Floats) -> Term:
    """Centred and scaled, which changes no treatment effect. Missing values get the mean, and a column to mark them."""
    absent = np.isnan(values)
    present = values[~absent]
    varies = len(present) > 0 and present.min() < present.max()
    scaled = np.where(absent, 0, (values - present.mean()) / present.std()) if varies else np.zeros(len(values))
    return Term(label, np.column_stack([scaled, absent]) if absent.any() else scaled[:, None], values)


def level_term(label: str, levels: Levels) -> Term:
    """A column for each level found but the commonest. Missing is a level of its own."""
    counts = np.bincount(levels.codes + 1)
    counts[counts.argmax()] = 0
    return Term(label, (levels.codes[:, None] == np.flatnonzero(counts) - 1).astype(float))


class Design:
    """An intercept, the arms within each stratum, the strata, then the other terms.

    A column that adds nothing to those before it is dropped. Strata are subgroups or visits, numbered from 0.
    """

    def __init__(self, arms: Levels, terms: list[Term], strata: Codes | None = None) -> None:
        self._arms = arms
        self.terms = terms
        self._strata = np.zeros(len(arms.codes), dtype=np.intp) if strata is None else strata
        self._within = self._strata[:, None] == np.unique(self._strata)
        full = self._columns(arms.codes)
        products = full.T @ full
        self._kept = _independent(products)
        self.matrix = full[:, self._kept]
        self._aliases = np.linalg.solve(products[self._kept][:, self._kept], products[self._kept][:, ~self._kept])

    def places(self, term: Term) -> Codes:
        """Where its columns stand in the matrix."""
        widths = [each.columns.shape[1] for each in self.terms]
        index = next(index for index, each in enumerate(self.terms) if each is term)
        start = len(self._kept) - sum(widths[index:])
        own = slice(start, start + widths[index])
        return np.asarray((np.cumsum(self._kept) - 1)[own][self._kept[own]])

    @cached_property
    def redundant(self) -> list[str]:
        """The terms that were dropped whole."""
        return [term.label for term in self.terms if not len(self.places(term))]

    def counterfactuals(self, treated: int, control: int, stratum: int = 0) -> tuple[Floats, Floats]:
        """A stratum's rows with everyone in one arm, and with everyone in the other."""
        rows = self._strata == stratum
        one, other = (self._columns(np.full(len(self.matrix), arm))[rows] for arm in (treated, control))
        difference = (one - other).mean(axis=0)
        if not np.allclose(difference[self._kept] @ self._aliases, difference[~self._kept], atol=1e-6):
            raise NotEstimable("a covariate cannot be told apart from the treatment")
        return one[:, self._kept], other[:, self._kept]

    def _columns(self, arm: Codes) -> Floats:
        arms = arm[:, None] == np.arange(1, len(self._arms.labels))
        crossed = (self._within[:, :, None] & arms[:, None, :]).reshape(len(arm), -1)
        return np.column_stack(
            [np.ones(len(arm)), crossed, self._within[:, 1:], *(term.columns for term in self.terms)]
        )


def _independent(products: Floats) -> np.ndarray:
    """Sweeps the cross-products from left to right, so that of two collinear columns the later one goes."""
    sizes = np.diag(products).copy()
    kept = np.zeros(len(sizes), dtype=bool)
    for index, size in enumerate(sizes):
        if products[index, index] > 1e-9 * size:
            kept[index] = True
            products = products - np.outer(products[index], products[index]) / products[index, index]
    return kept
