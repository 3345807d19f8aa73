"""The arms that the dummy and coded views hold in place of the allocation."""

import hashlib
from collections.abc import Sequence
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from analyses.blinding import Access
from analyses.extract.allocation import Allocation
from analyses.extract.derive import derive
from analyses.extract.reading import read_tables
from analyses.methods.contingency import fisher_p
from analyses.plan.schema import Plan
from analyses.plan.variables import ID, PARTICIPANTS, Address, Catalogue
from analyses.problems import Fault

LOPSIDED_BELOW = 0.05
UNEQUAL_BELOW = 0.01


def made_up(ids: pd.Series, place: int, arms: Sequence[str], ratio: Sequence[int]) -> pd.Series:
    """By a hash of the id and the factor's place, so a participant keeps their dummy arm from extract to extract."""
    ends = np.cumsum(ratio or [1] * len(arms))
    draws = [int.from_bytes(hashlib.sha256(f"{place}:{each}".encode()).digest()) % int(ends[-1]) for each in ids]
    codes = np.searchsorted(ends, draws, side="right")
    return pd.Series(pd.Categorical.from_codes(codes, pd.Index(list(arms), dtype="str")), index=ids.index)


def true_arms(plan: Plan, folder: Path, cutoff: date | None, columns: Sequence[str]) -> pd.DataFrame:
    """Some of the factors' columns, as labels, by id. Nothing is read but they and what they are derived from."""
    narrow = plan.restricted(_behind(plan.catalogue, columns))
    reading = read_tables(narrow, folder, Access.SEALED, cutoff)
    if not (blocking := [problem for problem in reading.problems if problem.blocks]):
        derived = derive(narrow, reading.frames, Access.SEALED, cutoff)
        if not (blocking := [problem for problem in derived.problems if problem.blocks]):
            people = derived.frames[PARTICIPANTS].set_index(ID)
            return pd.DataFrame({column: labels_of(people[column]) for column in columns}, index=people.index)
    raise Fault(blocking)


def allocated_arms(plan: Plan, path: Path) -> dict[str, tuple[str, ...]]:
    """By id, each factor's arm in an allocation supplied apart. Where an arm is derived, its inputs stand for it."""
    allocated = [factor.allocated for factor in plan.design.factors.values()]
    allocation = Allocation.read(plan.restricted(_behind(plan.catalogue, allocated)), path)
    frame = allocation.frame(None)
    if frame is None or any(problem.blocks for problem in allocation.problems):
        raise Fault(allocation.problems)
    names = dict.fromkeys(name for name in (*allocated, *frame.columns) if name in frame)
    columns = [labels_of(frame[name]).fillna("").tolist() for name in names]
    return {person: tuple(arms) for person, *arms in zip(frame.index, *columns, strict=True)}


def labels_of(values: pd.Series) -> pd.Series:
    """A factor's column may be a boolean."""
    is_boolean = isinstance(values.dtype, pd.BooleanDtype)
    return (values.map({False: "No", True: "Yes"}) if is_boolean else values).astype("str")


def coded(labels: pd.Series, groups: dict[str, str]) -> pd.Series:
    """Whatever is not an arm, such as "No treatment", is missing."""
    return labels.map(groups).astype(pd.CategoricalDtype(pd.Index(list(groups.values()), dtype="str")))


def is_lopsided(allocated: pd.Series, received: pd.Series) -> bool:
    """Whether departures from the allocated arm, or crossings to another alone, are commoner in some arm.

    Fisher's exact test of each arm against the rest, with Bonferroni's correction for three arms or more.
    """
    own, got = allocated.cat.codes.to_numpy(), received.cat.codes.to_numpy()
    count = len(allocated.cat.categories)
    arms = range(count if count > 2 else 1)
    for departed in (own != got, (own != got) & (got >= 0)):
        for arm in arms:
            p = fisher_p([(int(departed[side].sum()), int(side.sum())) for side in (own == arm, own != arm)])
            if p is not None and p * len(arms) < LOPSIDED_BELOW:
                return True
    return False


def is_unequal(allocated: pd.Series, arms: Sequence[str]) -> bool:
    """Whether the arms differ in size by more than equal allocation would explain, by the chi-squared test."""
    sizes = np.array([(allocated == arm).sum() for arm in arms])
    return bool(
        sizes.any() and chdtrc(len(arms) - 1, ((sizes - sizes.mean()) ** 2).sum() / sizes.mean()) < UNEQUAL_BELOW
    )


def _behind(whole: Catalogue, columns: Sequence[str]) -> Catalogue:
    needed = {Address(PARTICIPANTS, column) for column in columns}
    tables = {PARTICIPANTS}
    # Each column comes after its inputs, so one pass backwards finds them all.
    for address, variable in reversed(whole.variables.items()):
        if address in needed and variable.expression:
            needed |= variable.expression.columns
            tables |= variable.expression.tables
    tables |= {address.table for address in needed}
    needed |= {Address(table, ID) for table in tables}
    variables = {address: variable for address, variable in whole.variables.items() if address in needed}
    return Catalogue(variables, {name: access for name, access in whole.tables.items() if name in tables})
