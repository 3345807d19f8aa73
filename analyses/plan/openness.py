"""Keeps restricted data out of the open report's outputs, and tells when an amendment would let more in."""

from collections.abc import Iterable, Iterator

from analyses.blinding import Access, View
from analyses.plan.lineage import file_of, origin
from analyses.plan.references import Use, uses
from analyses.plan.schema import Entry, Plan
from analyses.plan.source import Flaw
from analyses.plan.spelling import canonical
from analyses.plan.variables import Address


def open_output_flaws(plan: Plan, entries: Iterable[Entry]) -> Iterator[Flaw]:
    """The open view holds no restricted data whatever a plan says. This check tells the author so, with the line."""
    for entry in (entry for entry in entries if entry.open):
        for use in uses(entry.output, entry.at):
            for thing, access in [] if use.closed else needs(plan, use):
                if access is not Access.OPEN:
                    message = f"'{entry.output.id}' is in the open report, but uses {thing}, which is {access}."
                    yield Flaw(use.at, f"{message} Mark it `open: false`, or leave that out.")


def needs(plan: Plan, use: Use) -> Iterator[tuple[str, Access]]:
    """What a name depends on, each with its access."""
    name, catalogue = use.name, plan.catalogue
    match name.target:
        case "table":
            yield f"the table '{name}'", catalogue.tables[name]
        case "column" if variable := catalogue.find(use.table, name):
            yield f"'{name}'", variable.access
        case "condition" if expression := catalogue.conditions[Address(use.table, name)].expression:
            yield from ((f"the table '{table}'", catalogue.tables[table]) for table in sorted(expression.tables))
            yield from ((f"'{read.column}'", catalogue.variables[read].access) for read in sorted(expression.columns))
        case "population" | "model":
            inner = (
                uses(plan.populations[name]) if name.target == "population" else uses(plan.model(name), table=use.table)
            )
            for each in inner:
                yield from ((f"{thing} (in the {name.target} '{name}')", access) for thing, access in needs(plan, each))
        case "output":
            is_open = any(entry.output.id == name for entry in plan.entries(View.OPEN))
            yield f"the output '{name}'", Access.OPEN if is_open else Access.CLOSED


def loosened(earlier: Plan, later: Plan) -> list[str]:
    """What `later` restricts less than `earlier` did. Whatever a plan does not declare counts as sealed."""
    before, after = _declared(earlier), _declared(later)
    return [name for key, (name, access) in after.items() if not access.covers(before.get(key, ("", Access.SEALED))[1])]


def _declared(plan: Plan) -> dict[tuple[str, ...], tuple[str, Access]]:
    """Keyed by where in the extract the values are, since a plan may call a column anything."""
    found: dict[tuple[str, ...], tuple[str, Access]] = {}
    for name, access in plan.catalogue.tables.items():
        found[(file_of(plan, name),)] = (f"the rows of {name}", access)
        for header in plan.tables[name].rows:
            key = (file_of(plan, name), canonical(header))
            if key not in found or found[key][1].covers(access):
                found[key] = (f"{header}, which selects the rows of {name}", access)
    for address, variable in plan.catalogue.variables.items():
        if variable.expression is None:
            found[origin(plan, address)] = (f"{address.table}.{address.column}", variable.access)
    return found
