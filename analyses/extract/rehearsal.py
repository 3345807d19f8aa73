"""Tries each piece of a plan's SQL on empty tables, which shows faults of type and binding before there are data."""

from datetime import date

import pandas as pd

from analyses.blinding import Access
from analyses.extract.derive import failure, worked_out
from analyses.extract.sandbox import OverLimit, QueryError
from analyses.plan.schema import Plan
from analyses.problems import Problem

SECONDS = 10.0
"""With no rows, SQL that takes longer makes work of its own. Someone is waiting at an editor."""

_DTYPES = {"number": "float64", "boolean": "boolean", "date": "datetime64[s]", "category": "str", "text": "str"}
_ANY_CUTOFF = date(2000, 1, 1)


def sql_problems(plan: Plan) -> list[Problem]:
    """All are open, since no data are read. Derived columns are there from the start, so no fault hides another."""
    variables = plan.catalogue.variables.values()
    frames = {
        table: pd.DataFrame(
            {each.name: pd.Series(dtype=_DTYPES[each.type]) for each in variables if each.table == table}
        )
        for table in plan.tables
    }
    problems = []
    for variable in (each for each in [*variables, *plan.catalogue.conditions.values()] if each.expression):
        try:
            worked_out(plan, variable, frames, _ANY_CUTOFF, SECONDS)
        except OverLimit:
            slow = "This SQL is too slow or too large even on empty tables, so the rest has not been tried."
            problems.append(failure(plan, variable, slow).model_copy(update={"message": slow, "blocks": False}))
            break
        except QueryError as error:
            problems.append(failure(plan, variable, str(error)))
    return [problem.model_copy(update={"access": Access.OPEN}) for problem in problems]
