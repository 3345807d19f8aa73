"""The plan's own `checks`: conditions that every row of a table must meet."""

import pandas as pd

from analyses.extract.findings import Place, header_of, written
from analyses.plan.schema import Plan
from analyses.plan.variables import ID, Variable
from analyses.problems import Problem


def rule_problems(plan: Plan, condition: Variable, holds: pd.Series, frame: pd.DataFrame, file: str) -> list[Problem]:
    """Of each rule that requires this condition. As in SQL's own CHECK, a row for which it is missing passes."""
    rules = [rule for rule in plan.checks if (rule.table, rule.require) == (condition.table, condition.name)]
    if not rules or not len(broken := frame[~holds.to_numpy(dtype=bool, na_value=True)]):
        return []
    reads = condition.expression.columns if condition.expression else frozenset()
    own = [name for name in frame.columns if name != ID and (condition.table, name) in reads]
    headers = [header_of(plan, condition.table, name) for name in own]
    columns = [[written(value) or "blank" for value in broken[name]] for name in own]
    details = {"column": "; ".join(headers), "values": tuple(map("; ".join, zip(*columns, strict=True)))}
    place = Place(file, condition.access)
    rows = broken.index.to_numpy()
    problems = [place.problem(rule.message, rows, blocks=rule.severity == "error") for rule in rules]
    return [problem.model_copy(update=details) for problem in problems]
