"""Cuts a view from an extract. What the view may not hold is never read, so nothing derived can depend on it."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from analyses.blinding import Access, View
from analyses.code import Code, draw_code
from analyses.extract import sandbox
from analyses.extract.arms import coded, is_lopsided, made_up, true_arms
from analyses.extract.dataset import Dataset
from analyses.extract.derive import derive
from analyses.extract.giveaways import giveaways
from analyses.extract.reading import Reading, TableRead, read_tables
from analyses.extract.tracing import with_ids, without_spoilt_columns
from analyses.plan.masking import Masked, as_received, masked
from analyses.plan.schema import Plan
from analyses.plan.variables import ID, PARTICIPANTS
from analyses.problems import Fault, Problem


@dataclass(frozen=True)
class Checked:
    problems: list[Problem]
    tables: list[TableRead]


def cut(plan: Plan, folder: Path, view: View, cutoff: date | None, code: Code | None = None) -> Dataset:
    """The dummy and coded views get their arms last, so that no SQL sees them, and come with a plan to match."""
    reading = _read(plan, folder, view.ceiling, cutoff)
    _refuse_if_blocked(reading.problems)
    derived = derive(plan, reading.frames, view.ceiling, cutoff, _files(reading))
    problems = reading.problems + derived.problems
    _refuse_if_blocked(problems)
    data = Dataset(plan, view, cutoff, derived.frames, derived.conditions, [str(problem) for problem in problems])
    if view is View.CODED:
        return _with_coded_arms(_in_order_of_id(data), folder, code or draw_code(plan))
    return _with_dummy_arms(data) if view is View.DUMMY else data


def check(plan: Plan, folder: Path, cutoff: date | None, ceiling: Access = Access.SEALED) -> Checked:
    """Every problem up to the ceiling. Those of one access never depend on data that are more restricted."""
    reading = _read(plan, folder, ceiling, cutoff)
    frames, blocked = without_spoilt_columns(plan, reading)
    sound = [each for each in Access if ceiling.covers(each) and not any(map(each.covers, blocked))]
    problems = reading.problems
    if sound:
        derived = derive(plan, frames, sound[-1], cutoff, _files(reading))
        is_whole = ceiling is Access.SEALED and not any(problem.blocks for problem in problems)
        problems = problems + derived.problems + (giveaways(plan, derived.frames, _files(reading)) if is_whole else [])
    return Checked([with_ids(problem, plan, reading) for problem in problems], reading.tables)


def _read(plan: Plan, folder: Path, ceiling: Access, cutoff: date | None) -> Reading:
    if plan.catalogue.conditions or any(table.derive for table in plan.tables.values()):
        sandbox.start()
    return read_tables(plan, folder, ceiling, cutoff)


def _files(reading: Reading) -> dict[str, str]:
    return {table.name: table.file for table in reading.tables}


def _refuse_if_blocked(problems: list[Problem]) -> None:
    if any(problem.blocks for problem in problems):
        raise Fault(problems)


def _with_dummy_arms(data: Dataset) -> Dataset:
    plan, ids = data.plan, data.tables[PARTICIPANTS][ID]
    arms = {
        name: made_up(ids, place, plan.arms(name), factor.ratio)
        for place, (name, factor) in enumerate(plan.design.factors.items())
    }
    return _with_arms(
        data, masked(plan, data.view, {name: plan.arms(name) for name in arms}, received=True), arms, arms
    )


def _with_coded_arms(data: Dataset, folder: Path, code: Code) -> Dataset:
    plan, ids, groups = data.plan, data.tables[PARTICIPANTS][ID], code.groups(data.plan)
    factors = plan.design.factors
    given = {name: factor.received for name, factor in factors.items() if factor.received and as_received(plan)}
    columns = [*(factor.allocated for factor in factors.values()), *given.values()]
    truth = true_arms(plan, folder, data.cutoff, columns).loc[ids].set_axis(ids.index)
    allocated = {name: coded(truth[factors[name].allocated], groups[name]) for name in groups}
    received = {name: coded(truth[column], groups[name]) for name, column in given.items()}
    is_safe = bool(received) and not any(is_lopsided(allocated[name], received[name]) for name in received)
    labels = {name: list(own.values()) for name, own in groups.items()}
    return _with_arms(data, masked(plan, data.view, labels, received=is_safe), allocated, received)


def _with_arms(data: Dataset, view: Masked, allocated: dict[str, pd.Series], received: dict[str, pd.Series]) -> Dataset:
    factors = view.plan.design.factors.items()
    columns = {str(factor.allocated): allocated[name] for name, factor in factors}
    columns |= {str(factor.received): received[name] for name, factor in factors if factor.received}
    tables = data.tables | {PARTICIPANTS: data.tables[PARTICIPANTS].assign(**columns)}
    return replace(data, plan=view.plan, tables=tables, remarks=view.remarks)


def _in_order_of_id(data: Dataset) -> Dataset:
    """A file may be sorted by arm. Each participant's own rows keep their order."""
    orders = {
        name: np.argsort(pd.factorize(frame[ID], sort=True)[0], kind="stable") if ID in frame else np.arange(len(frame))
        for name, frame in data.tables.items()
    }
    tables = {name: frame.iloc[orders[name]].reset_index(drop=True) for name, frame in data.tables.items()}
    conditions = {address: mask[orders[address.table]] for address, mask in data.conditions.items()}
    return replace(data, tables=tables, conditions=conditions)
