"""Checks that the parts of a plan fit together, where the schema alone cannot tell."""

from collections.abc import Iterable, Iterator

from analyses.plan.models import UNADJUSTED
from analyses.plan.references import Use, uses
from analyses.plan.schema import Comparison, Entry, Plan
from analyses.plan.source import Flaw, Location
from analyses.plan.variables import CUTOFF, ID, OVERALL, PARTICIPANTS, Address
from analyses.problems import suggestion


def table_flaws(plan: Plan) -> Iterator[Flaw]:
    """What must hold before any column can be resolved."""
    people = plan.tables.get(PARTICIPANTS)
    if people is None:
        yield Flaw(("tables",), f"There must be a table called '{PARTICIPANTS}', with one row for each person.")
    elif not people.id:
        yield Flaw(("tables", PARTICIPANTS), "This table needs `id`: the column that identifies the participant.")
    elif people.is_allocation(PARTICIPANTS):
        yield Flaw(("tables", PARTICIPANTS, "file"), "A file of this name is sealed whole. Give this one another name.")
    elif people.access.rank:
        yield Flaw(("tables", PARTICIPANTS, "access"), "The number of participants is open. Restrict columns instead.")
    yield from _repeats((("tables", name), name) for name in plan.tables)
    for name, table in plan.tables.items():
        columns = [
            (("tables", name, part, column), column)
            for part in ("columns", "derive")
            for column in getattr(table, part)
        ]
        yield from _repeats(columns)
        for at, column in columns:
            if column.lower() in (ID, CUTOFF, PARTICIPANTS):
                yield Flaw(at, f"The name '{column}' is reserved. Use another, and give the header as `source`.")


def all_uses(plan: Plan) -> Iterator[Use]:
    """A model's columns are looked for in the table of each output that uses it."""
    yield from uses(plan.design, ("design",))
    yield from uses(plan.populations, ("populations",))
    yield from uses(plan.overview, ("overview",))
    yield from uses(plan.checks, ("checks",))
    used = set()
    for entry in plan.entries():
        for use in uses(entry.output, entry.at):
            yield use
            if use.name.target == "model" and use.name in plan.models:
                used.add(use.name)
                yield from uses(plan.models[use.name], ("models", str(use.name)), use.table)
    for name in plan.models.keys() - used:
        for use in uses(plan.models[name], ("models", name)):
            holders = (table for table, column in plan.catalogue.variables if column == use.name)
            yield use._replace(table=next(holders, PARTICIPANTS))


def reference_flaws(plan: Plan, use: Use) -> Iterator[Flaw]:
    name = use.name
    variable = plan.catalogue.find(use.table, name)
    if not (variable and name.target == "column") and name not in (known := _known(plan, use)):
        where = f" in '{use.table}'" if name.target == "column" else ""
        yield Flaw(use.at, f"There is no {name.target} '{name}'{where}.{suggestion(name, known)}")
    elif name.types and variable and variable.type not in name.types:
        yield Flaw(use.at, f"'{name}' is a {variable.type}, and here it must be a {' or '.join(name.types)}.")


def _known(plan: Plan, use: Use) -> list[str]:
    match use.name.target:
        case "column":
            return [column for _, column in plan.catalogue.variables if plan.catalogue.find(use.table, column)]
        case "table":
            return list(plan.tables)
        case "population":
            return list(plan.populations)
        case "model":
            return [UNADJUSTED, *plan.models]
        case "comparison":
            return list(plan.design.comparisons)
        case "output":
            return [entry.output.id for entry in plan.entries()]
        case "condition" | "arm":
            return [use.name]


def design_flaws(plan: Plan) -> Iterator[Flaw]:
    if len(plan.design.factors) > 2:
        yield Flaw(("design", "factors"), "A design has at most two factors.")
    for name, factor in plan.design.factors.items():
        arms = plan.arms(name)
        if len(arms) < 2 or OVERALL in arms:
            message = f"'{factor.allocated}' needs two or more `levels`, reference first, and none called '{OVERALL}'."
            yield Flaw(("design", "factors", name, "allocated"), message)
        if factor.ratio and len(factor.ratio) != len(arms):
            yield Flaw(("design", "factors", name, "ratio"), f"Give one number for each of: {', '.join(arms)}.")
        received = plan.catalogue.variables[Address(PARTICIPANTS, factor.received or factor.allocated)].levels
        if received and not set(received) & set(arms):
            yield Flaw(("design", "factors", name, "received"), f"Its levels must be the arms: {', '.join(arms)}.")
    for name, comparison in plan.design.comparisons.items():
        yield from _comparison_flaws(plan, comparison, ("design", "comparisons", name))
    if UNADJUSTED in plan.models:
        yield Flaw(("models", UNADJUSTED), f"'{UNADJUSTED}' is built in. Give this model another name.")


def _comparison_flaws(plan: Plan, comparison: Comparison, at: Location) -> Iterator[Flaw]:
    factors = plan.design.factors
    if comparison.factor not in factors:
        yield Flaw(
            (*at, "factor"), f"There is no factor '{comparison.factor}'.{suggestion(comparison.factor, factors)}"
        )
        return
    named = [((*at, key), comparison.factor, getattr(comparison, key)) for key in ("level", "reference")]
    others = [other for other in factors if other != comparison.factor]
    for other, level in comparison.within.items():
        if other in others:
            named.append(((*at, "within", other), other, level))
        else:
            yield Flaw((*at, "within", other), f"'{other}' is not another factor.{suggestion(other, others)}")
    for place, factor, level in named:
        if level and level not in plan.arms(factor):
            yield Flaw(place, f"'{factor}' has no level '{level}'.{suggestion(level, plan.arms(factor))}")
    if comparison.level == (comparison.reference or next(iter(plan.arms(comparison.factor)), None)):
        yield Flaw((*at, "level"), f"'{comparison.level}' is the reference, so it cannot be compared with it.")


def output_flaws(plan: Plan, entries: Iterable[Entry]) -> Iterator[Flaw]:
    yield from _repeats(((*entry.at, "id"), entry.output.id) for entry in plan.entries())
    for entry in entries:
        table = getattr(entry.output, "table", None) or PARTICIPANTS
        if entry.output.population and not plan.tables[table].id:
            yield Flaw((*entry.at, "population"), f"'{table}' has no `id`, so its rows are in no population.")
        yield from _arm_flaws(plan, entry)
        for at, message in entry.output.flaws(plan):
            yield Flaw((*entry.at, *at), message)


def _arm_flaws(plan: Plan, entry: Entry) -> Iterator[Flaw]:
    arms = [arm for factor in plan.design.factors for arm in plan.arms(factor)]
    for use in (use for use in uses(entry.output) if use.name.target == "arm"):
        if entry.open and not use.closed:
            message = f"The open report has no arms. Mark this `open: false`, or name no arm in `{use.at[0]}`."
            yield Flaw((*entry.at, use.at[0]), message)
        elif arms.count(use.name) != 1:
            message = f"'{use.name}' is not an arm of exactly one factor.{suggestion(use.name, arms)}"
            yield Flaw((*entry.at, *use.at), message)


def _repeats(names: Iterable[tuple[Location, str]]) -> Iterator[Flaw]:
    """SQL takes no notice of letter case, so neither does this."""
    seen = set()
    for at, name in names:
        if name.lower() in seen:
            yield Flaw(at, f"The name '{name}' is already taken.")
        seen.add(name.lower())
