"""A fingerprint of what an output means, so that its numbers are compared only with numbers that meant the same."""

import hashlib
import json
from collections.abc import Iterator

from pydantic import BaseModel

from analyses.plan.references import uses
from analyses.plan.schema import Plan
from analyses.plan.variables import PARTICIPANTS, Address, Variable

_COSMETIC = {"title", "label", "notes", "sap_section", "prespecified", "decimals", "range", "access", "earlier_looks"}
"""Options that change no number's meaning. `earlier_looks` grows at every meeting."""


def meaning(plan: Plan, output: str) -> str:
    """Covers its options, the design, and every population, model, column and output behind it. It reads no data."""
    found: dict[str, object] = {}
    for part in (plan.output(output), plan.design):
        _gather(plan, part, PARTICIPANTS, found)
    whole = [_plain(plan.output(output)), _plain(plan.design), sorted(found.items())]
    return hashlib.sha256(json.dumps(whole, default=str).encode()).hexdigest()[:16]


def _gather(plan: Plan, part: object, table: str, found: dict[str, object]) -> None:
    for use in uses(part, table=table):
        name = use.name
        if name.target in ("population", "model", "output"):
            named = _named(plan, name.target, name)
            if (key := f"{name.target} {name} {use.table}") not in found:
                found[key] = _plain(named)
                _gather(plan, named, use.table if name.target == "model" else PARTICIPANTS, found)
        elif name.target == "table":
            found.update(_table(plan, name))
        elif name.target in ("column", "condition"):
            condition = plan.catalogue.conditions.get(Address(use.table, name))
            _define(plan, condition or plan.catalogue.find(use.table, name), found)


def _named(plan: Plan, target: str, name: str) -> object:
    if target == "population":
        return plan.populations[name]
    return plan.model(name) if target == "model" else plan.output(name)


def _define(plan: Plan, variable: Variable | None, found: dict[str, object]) -> None:
    if variable is None or (key := f"column {variable.table} {variable.name}") in found:
        return
    table, expression = plan.tables[variable.table], variable.expression
    spec = table.columns.get(variable.name) or table.derive.get(variable.name)
    found[key] = [_plain(spec), expression.macros if expression else ()]
    found.update(_table(plan, variable.table))
    for address in expression.columns if expression else ():
        _define(plan, plan.catalogue.variables.get(address), found)


def _table(plan: Plan, name: str) -> Iterator[tuple[str, object]]:
    own = {key: _plain(value) for key, value in plan.tables[name] if key not in {"columns", "derive", *_COSMETIC}}
    yield f"table {name}", own


def _plain(value: object) -> object:
    """Defaults are left out, so that an option added in a later release changes no fingerprint."""
    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        return {key: _plain(each) for key, each in value if key not in _COSMETIC and each != fields[key].default}
    if isinstance(value, dict):
        return [[str(key), _plain(each)] for key, each in value.items()]
    return [_plain(each) for each in value] if isinstance(value, list | tuple) else value
