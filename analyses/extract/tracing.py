"""From a problem back to the data that it speaks of: whose rows they are, and which columns it spoils."""

import pandas as pd

from analyses.blinding import Access
from analyses.extract.findings import header_of, id_access
from analyses.extract.reading import Reading
from analyses.plan.schema import Plan
from analyses.plan.variables import ID, Address
from analyses.problems import Problem


def with_ids(problem: Problem, plan: Plan, reading: Reading) -> Problem:
    """Ids come only from tables that whoever sees the problem may see, and only if those agree on the id's column."""
    names = [table.name for table in reading.tables if table.file == problem.file and plan.tables[table.name].id]
    names = [name for name in names if problem.access.covers(id_access(plan, name))]
    if not problem.rows or len({plan.tables[name].id for name in names}) != 1:
        return problem
    ids = pd.Series(index=pd.Index(problem.rows), dtype="str")
    for frame in (reading.frames[name] for name in names if ID in reading.frames[name]):
        ids = ids.where(ids.notna(), frame[ID].reindex(ids.index).to_numpy())
    return problem.model_copy(update={"ids": tuple(ids.fillna("").tolist())})


def without_spoilt_columns(plan: Plan, reading: Reading) -> tuple[dict[str, pd.DataFrame], set[Access]]:
    """The frames without each column that has an error, and the access of the errors that spoil more than a column."""
    frames, blocked = dict(reading.frames), set()
    for problem in (problem for problem in reading.problems if problem.blocks):
        if not (spoilt := _spoilt(problem, plan, reading)):
            blocked.add(problem.access)
        for table, column in spoilt:
            frames[table] = frames[table].drop(columns=column, errors="ignore")
    return frames, blocked


def _spoilt(problem: Problem, plan: Plan, reading: Reading) -> list[Address]:
    names = [table.name for table in reading.tables if table.file == problem.file]
    decisive = [plan.tables[name] for name in names if problem.access.covers(plan.catalogue.tables[name])]
    if any(problem.column in (table.id, *table.rows) for table in decisive):
        return []
    read = [Address(name, column) for name in names for column in plan.tables[name].columns]
    own = [address for address in read if header_of(plan, *address) == problem.column]
    return [address for address in own if plan.catalogue.variables[address].access is problem.access]
