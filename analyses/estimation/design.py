"""Design matrices, built by hand: a formula would run a plan's text as Python."""

from dataclasses import dataclass

import numpy as np

from analyses.extract.sample import Levels
from analyses.methods.fit import Floats, NotEstimable


@dataclass(frozen=True)
class Term:
    label: str
    columns: Floats


def number_term(label: str, values: Floats) -> Term:
    """Centred and scaled, which changes no treatment effect. Missing values get the mean, and a column to mark them."""
    absent = np.isnan(values)
    present = values[~absent]
    varies = len(present) > 0 and present.min() < present.max()
    scaled = np.where(absent, 0, (values - present.mean()) / present.std()) if varies else np.zeros(len(values))
    return Term(label, np.column_stack([scaled, absent]) if absent.any() else scaled[:, None])


def level_term(label: str, levels: Levels) -> Term:
    """A column for each level found but the commonest. Missing is a level of its own."""
    found, counts = np.unique(levels.codes, return_counts=True)
    return Term(label, (levels.codes[:, None] == np.delete(found, counts.argmax())).astype(float))


class Design:
    """An intercept, the arms, then the other terms. A column that adds nothing to those before it is dropped."""

    def __init__(self, arms: Levels, terms: list[Term]) -> None:
        self._arms = arms
        self._terms = terms
        full = self._columns(arms.codes)
        self._kept = _independent(full)
        self.matrix = full[:, self._kept]
        self._aliases = np.linalg.lstsq(self.matrix, full[:, ~self._kept])[0]

    @property
    def redundant(self) -> list[str]:
        """The terms that were dropped whole."""
        ends = np.cumsum([len(self._arms.labels), *(term.columns.shape[1] for term in self._terms)])
        return [
            term.label
            for term, start, end in zip(self._terms, ends, ends[1:], strict=False)
            if not self._kept[start:end].any()
        ]

    def counterfactuals(self, treated: int, control: int) -> tuple[Floats, Floats]:
        """The matrix with everyone in one arm, and with everyone in the other."""
        one, other = (self._columns(np.full(len(self.matrix), arm)) for arm in (treated, control))
        difference = (one - other).mean(axis=0)
        if not np.allclose(difference[self._kept] @ self._aliases, difference[~self._kept], atol=1e-6):
            raise NotEstimable("a covariate cannot be told apart from the treatment")
        return one[:, self._kept], other[:, self._kept]

    def _columns(self, arm: np.ndarray) -> Floats:
        arms = arm[:, None] == np.arange(1, len(self._arms.labels))
        return np.column_stack([np.ones(len(arm)), arms, *(term.columns for term in self._terms)])


def _independent(matrix: Floats) -> np.ndarray:
    """Sweeps the cross-products from left to right, so that of two collinear columns the later one goes."""
    products = matrix.T @ matrix
    sizes = np.diag(products).copy()
    kept = np.zeros(len(sizes), dtype=bool)
    for index, size in enumerate(sizes):
        if products[index, index] > 1e-9 * size:
            kept[index] = True
            products = products - np.outer(products[index], products[index]) / products[index, index]
    return kept
