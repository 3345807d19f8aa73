"""Looks for data that are not sealed and yet tell the arms apart."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analyses.blinding import Access
from analyses.extract.dataset import Positions
from analyses.extract.findings import Place
from analyses.methods.contingency import fisher_p
from analyses.plan.schema import Plan
from analyses.plan.variables import ID, PARTICIPANTS, Address
from analyses.problems import Problem

FALSE_ALARMS = 0.001
"""The most that the chance can be of any warning about a factor, if nothing depends on its arms."""
ALMOST_PERFECT = 0.9
"""Sensitivity plus specificity, less one."""

_FEW_VALUES = 12
_LEAST_Z = 3
"""Below this, no exact test could pass, so none is made."""


@dataclass(frozen=True)
class _Clue:
    """Ways to divide the participants in two by one thing that is known of them."""

    address: Address
    subject: str
    hits: NDArray[np.intp]
    """For each division and arm, how many participants are on its near side."""
    totals: NDArray[np.intp]
    exclusive: bool = False
    """Whether no one is on the near side of two divisions, so that they can be added up."""

    def strength(self, level: float) -> float:
        """The largest difference in proportion between one arm and the rest, of those with an exact p below `level`."""
        best = 0.0
        for arm, size in enumerate(self.totals):
            if not (rest := self.totals.sum() - size) or not size:
                continue
            own, others = self.hits[:, arm], self.hits.sum(axis=1) - self.hits[:, arm]
            gaps, pooled = own / size - others / rest, (own + others) / (size + rest)
            likely = np.flatnonzero(gaps**2 > _LEAST_Z**2 * pooled * (1 - pooled) * (1 / size + 1 / rest))
            p = np.array([fisher_p([(own[each], size), (others[each], rest)]) for each in likely])
            if len(passed := gaps[likely[p < level]]):
                best = max(best, np.abs(passed).max(), gaps[likely].clip(0).sum() * self.exclusive)
        return best


def giveaways(plan: Plan, frames: Mapping[str, pd.DataFrame], files: Mapping[str, str]) -> list[Problem]:
    """Sealed warnings. Fisher's exact tests of participants, with Bonferroni's correction over all of them."""
    people, problems = frames[PARTICIPANTS], []
    for name, factor in plan.design.factors.items():
        if factor.allocated not in people or people.empty:
            continue
        clues = list(_clues(plan, frames, pd.factorize(people[factor.allocated])[0]))
        level = FALSE_ALARMS / max(1, sum(clue.hits.size for clue in clues))
        of_factor = f" of '{name}'" if len(plan.design.factors) > 1 else ""
        told: set[Address] = set()
        for clue in clues:
            variable = plan.catalogue.variables[clue.address]
            inputs = variable.expression.columns if variable.expression else frozenset()
            if clue.address in told or any(each in told and each.column != ID for each in inputs):
                told.add(clue.address)
            elif clue.strength(level) > (0 if variable.access is Access.OPEN else ALMOST_PERFECT):
                told.add(clue.address)
                problems.append(_warning(plan, clue, files[variable.table], of_factor))
    return problems


def _warning(plan: Plan, clue: _Clue, file: str, of_factor: str) -> Problem:
    table, column = clue.address
    read = plan.tables[table].columns.get(column)
    header = "" if column == ID else read.source if read and read.source else column
    if plan.catalogue.variables[clue.address].access is Access.OPEN:
        cause = f"{clue.subject} predicts the arm{of_factor}, and is open, so it could unblind its readers."
        remedy = (
            "Sort the file by id." if clue.address == (PARTICIPANTS, ID) else "Consider making it closed or sealed."
        )
    else:
        cause = f"{clue.subject} gives the arm{of_factor} almost perfectly, so it could break the code."
        remedy = "Consider making it sealed."
    problem = Place(file, Access.SEALED, header).problem(f"{cause} {remedy}", blocks=False)
    return problem.model_copy(update={"unblinds": True})


def _clues(plan: Plan, frames: Mapping[str, pd.DataFrame], arms: Positions) -> Iterator[_Clue]:
    """Each column after those that it is derived from."""
    ids, everyone = pd.Index(frames[PARTICIPANTS][ID]), np.arange(len(arms))
    owners = {name: ids.get_indexer(pd.Index(frame[ID])) for name, frame in frames.items() if ID in frame}
    for address, variable in plan.catalogue.variables.items():
        table, column = address
        if variable.access is Access.SEALED or table not in owners or column not in frames[table]:
            continue
        values, whose = frames[table][column], owners[table]
        if address == (PARTICIPANTS, ID):
            yield _by_size(address, "The order of the rows", everyone, everyone, arms)
        elif column == ID:
            rows = np.bincount(whose, minlength=len(arms))
            yield _by_size(address, "The number of rows that a participant has", rows, everyone, arms)
        elif (known := values.notna().to_numpy()).any():
            yield _by_level(address, "Whether it is missing", known.astype(np.intp), whose, arms)
            codes, distinct = pd.factorize(values[known], sort=True)
            if variable.type == "category" or len(distinct) <= _FEW_VALUES:
                yield _by_level(address, "Its value", codes, whose[known], arms)
            if variable.type not in ("category", "boolean"):
                yield _by_size(address, "Its value", codes, whose[known], arms)


def _by_level(address: Address, subject: str, codes: Positions, whose: Positions, arms: Positions) -> _Clue:
    """Who has each value in any of their rows."""
    count, levels = arms.max() + 1, codes.max() + 1
    person, level = np.divmod(np.unique(whose * levels + codes), levels)
    hits = np.bincount(level * count + arms[person], minlength=levels * count).reshape(levels, count)
    totals = np.bincount(arms[np.unique(person)], minlength=count)
    return _Clue(address, subject, hits, totals, exclusive=len(person) == totals.sum())


def _by_size(address: Address, subject: str, ranks: Positions, whose: Positions, arms: Positions) -> _Clue:
    """Whose mean is at or below each decile, and each point at which one arm could end and the rest begin."""
    rows = np.bincount(whose, minlength=len(arms))
    means, own = np.bincount(whose, ranks, minlength=len(arms))[rows > 0] / rows[rows > 0], arms[rows > 0]
    totals = np.bincount(own, minlength=arms.max() + 1)
    shares = totals / totals.sum()
    cuts = np.unique(np.quantile(means, [*np.linspace(0, 0.9, 10), *shares, *(1 - shares)], method="lower"))
    hits = np.array([np.bincount(own[means <= cut], minlength=len(totals)) for cut in cuts])
    return _Clue(address, subject, hits, totals)
