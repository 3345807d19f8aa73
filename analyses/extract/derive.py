"""Adds a plan's derived columns to the tables that were read, and works out its conditions."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa

from analyses.blinding import Access
from analyses.extract.checks import range_problems
from analyses.extract.dataset import Mask
from analyses.extract.expressions import evaluate
from analyses.extract.findings import quoted
from analyses.extract.levels import levels_in
from analyses.extract.rules import rule_problems
from analyses.extract.sandbox import OverLimit, QueryError
from analyses.plan.schema import Plan
from analyses.plan.variables import ID, PARTICIPANTS, Address, Variable
from analyses.problems import Problem

_LONGEST_CAUSE = 500


@dataclass
class Derivation:
    frames: dict[str, pd.DataFrame]
    conditions: dict[Address, Mask] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    over_limit: set[Access] = field(default_factory=set)
    """Once SQL has run out of time or memory, none as restricted is tried, so that the refusal comes soon."""


def derive(
    plan: Plan,
    frames: dict[str, pd.DataFrame],
    ceiling: Access,
    cutoff: date | None,
    files: Mapping[str, str] | None = None,
) -> Derivation:
    """Whatever is above the ceiling is skipped, as is anything that needs a column which failed."""
    done = Derivation({name: frame.copy(deep=False) for name, frame in frames.items()})
    files = {name: (files or {}).get(name, name) for name in plan.tables}
    for (table, column), variable in plan.catalogue.variables.items():
        if (values := _attempt(plan, variable, done, ceiling, cutoff)) is not None:
            done.frames[table] = done.frames[table].assign(**{column: values})
            done.problems += range_problems(values, plan.tables[table].derive[column], variable, files[table])
    for address, variable in plan.catalogue.conditions.items():
        if (values := _attempt(plan, variable, done, ceiling, cutoff)) is not None:
            done.conditions[address] = values.to_numpy(dtype=bool, na_value=False)
            done.problems += rule_problems(plan, variable, values, done.frames[address.table], files[address.table])
    return done


def worked_out(
    plan: Plan, variable: Variable, frames: dict[str, pd.DataFrame], cutoff: date | None, seconds: float | None = None
) -> pd.Series:
    """Raises `QueryError`."""
    assert variable.expression
    if cutoff is None and variable.expression.needs_cutoff:
        raise QueryError("It uses `cutoff`, and no cut-off was given. Give one with --cutoff.")
    values = _typed(plan, variable, evaluate(variable.expression, frames, cutoff, seconds))
    _check_everyone_has_an_arm(plan, variable, values, frames)
    return values.set_axis(frames[variable.table].index)


def failure(plan: Plan, variable: Variable, error: str) -> Problem:
    assert variable.expression
    subject = f"'{variable.name}' cannot be derived" if variable.label else "This condition cannot be worked out"
    cause = error.splitlines()[0][:_LONGEST_CAUSE].rstrip(".")
    place = plan.source.place(variable.expression.at)
    return Problem(file=plan.source.file_name, place=place, message=f"{subject}. {cause}.", access=variable.access)


def _attempt(
    plan: Plan, variable: Variable, done: Derivation, ceiling: Access, cutoff: date | None
) -> pd.Series | None:
    expression = variable.expression
    if expression is None or not ceiling.covers(variable.access) or any(map(variable.access.covers, done.over_limit)):
        return None
    if any(column not in done.frames[table] for table, column in expression.columns):
        return None
    try:
        return worked_out(plan, variable, done.frames, cutoff)
    except QueryError as error:
        done.problems.append(failure(plan, variable, str(error)))
        if isinstance(error, OverLimit):
            done.over_limit.add(variable.access)
        return None


def _typed(plan: Plan, variable: Variable, result: pa.ChunkedArray) -> pd.Series:
    found = result.type
    numeric = pa.types.is_integer(found) or pa.types.is_floating(found) or pa.types.is_decimal(found)
    could_be_null = pa.types.is_null(found) or (numeric if len(result) else pa.types.is_int32(found))
    if result.null_count == len(result) and could_be_null:
        # A bare NULL comes back as an integer.
        result, found = pa.chunked_array([pa.nulls(len(result))]), None
    match variable.type:
        case "number" if found is None or numeric or pa.types.is_boolean(found):
            # Through text, because Arrow's own cast from a decimal is not correctly rounded.
            exact = result.cast(pa.string()) if found and pa.types.is_decimal(found) else result
            numbers = exact.cast(pa.float64(), safe=False).to_numpy()
            return pd.Series(np.where(np.isfinite(numbers), numbers, np.nan))
        case "boolean" if found is None or pa.types.is_boolean(found):
            return pd.Series(pd.BooleanDtype().__from_arrow__(result.cast(pa.bool_())))  # type: ignore[attr-defined]
        case "date" if found is None or pa.types.is_date(found) or pa.types.is_timestamp(found):
            days = result.cast(pa.date32(), safe=False).to_numpy()
            return pd.Series(days.astype("datetime64[s]"))
        case "text" | "category" if found is None or not (pa.types.is_nested(found) or pa.types.is_interval(found)):
            text = pd.Series(result.cast(pa.string()).to_pylist(), dtype="str")
            return text if variable.type == "text" else _category(plan, variable, text)
    raise QueryError(f"It must give a {variable.type}, but its type is {found}.")


def _category(plan: Plan, variable: Variable, text: pd.Series) -> pd.Series:
    declared = plan.tables[variable.table].derive[variable.name].levels
    found = levels_in(text.dropna().unique())
    labels = {label: label for label in variable.levels or found} | declared
    if strays := [value for value in found if value not in labels]:
        listed = ", ".join(map(quoted, strays[:5]))
        raise QueryError(f"It gives {listed}, which its `levels` do not list.")
    return pd.Series(pd.Categorical(text.map(labels), pd.Index(variable.levels or found, dtype="str")))


def _check_everyone_has_an_arm(
    plan: Plan, variable: Variable, values: pd.Series, frames: dict[str, pd.DataFrame]
) -> None:
    allocated = {factor.allocated for factor in plan.design.factors.values()}
    if variable.table == PARTICIPANTS and variable.label and variable.name in allocated and values.hasnans:
        ids = frames[PARTICIPANTS][ID][values.isna().to_numpy()]
        more = f" and {len(ids) - 5:,} more" if len(ids) > 5 else ""
        raise QueryError(f"It gives no arm for participant {', '.join(ids[:5])}{more}.")
