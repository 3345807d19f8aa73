"""Rewrites a plan for the dummy and coded views. It is never given the key, so nothing in the result depends on it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from analyses.blinding import Access, View
from analyses.plan.references import uses
from analyses.plan.schema import Comparison, Factor, Plan
from analyses.plan.variables import PARTICIPANTS, Address, Catalogue, Variable
from analyses.plan.withholding import Withholding, is_sealed

Arms = Mapping[str, Sequence[str]]
"""What the view calls each factor's arms, in order."""

_AS_ALLOCATED = (
    "The plan asks for the arms as received. They are shown as allocated, because departures from the allocated arm "
    "are so uneven that they could give away the code."
)


class Masked(NamedTuple):
    plan: Plan
    remarks: dict[str, list[str]]
    """By output, how it differs from what the plan asks for."""


def masked(plan: Plan, view: View, arms: Arms, *, received: bool) -> Masked:
    """Without `received`, every population is analysed as allocated."""
    factors = {name: _factor(name, plan.design.factors[name], received) for name in arms}
    comparisons, replacements = _comparisons(plan, arms) if view is View.CODED else (plan.design.comparisons, {})
    withholding = Withholding(plan, view, replacements)
    moved = [] if received else as_received(plan)
    populations = {
        name: population.model_copy(update={"arm": "allocated"}) if name in moved else population
        for name, population in plan.populations.items()
        if not is_sealed(plan, population)
    }
    sections = [
        section.model_copy(update={"outputs": [withholding.output(output.id) for output in section.outputs]})
        for section in plan.sections
    ]
    design = plan.design.model_copy(update={"factors": factors, "comparisons": comparisons})
    catalogue = _catalogue(plan.catalogue, factors, arms)
    revised = plan.restricted(catalogue, design=design, populations=populations, sections=sections)
    remarks: dict[str, list[str]] = {name: [] for name in withholding.left_out}
    for name, parts in withholding.left_out.items():
        if parts:
            listed = "; ".join(parts)
            remarks[name].append(f"Left out of the {view} report, as needing sealed or withheld data: {listed}.")
        if set(moved) & set(_populations_behind(revised, name)):
            remarks[name].append(_AS_ALLOCATED)
    return Masked(revised, remarks)


def as_received(plan: Plan) -> list[str]:
    """The populations that ask for the arms as received, and that can be worked out without sealed data."""
    recorded = any(factor.received for factor in plan.design.factors.values())
    populations = plan.populations.items() if recorded else ()
    return [name for name, each in populations if each.arm == "received" and not is_sealed(plan, each)]


def _factor(name: str, factor: Factor, received: bool) -> Factor:
    """Its columns are new ones, so that no output can take them for the sealed columns of the extract."""
    recorded = f"received:{name}" if received and factor.received else None
    return Factor(allocated=f"allocated:{name}", received=recorded, label=factor.label)


def _catalogue(whole: Catalogue, factors: dict[str, Factor], arms: Arms) -> Catalogue:
    def unsealed(variables: dict[Address, Variable]) -> dict[Address, Variable]:
        return {address: each for address, each in variables.items() if each.access is not Access.SEALED}

    variables = unsealed(whole.variables)
    for name, factor in factors.items():
        for column in filter(None, (factor.allocated, factor.received)):
            address = Address(PARTICIPANTS, str(column))
            variables[address] = Variable(*address, factor.label or name, "category", Access.CLOSED, tuple(arms[name]))
    tables: dict[str, Access] = {name: access for name, access in whole.tables.items() if access is not Access.SEALED}
    return Catalogue(variables, tables, unsealed(whole.conditions))


def _comparisons(plan: Plan, arms: Arms) -> tuple[dict[str, Comparison], dict[str, list[str]]]:
    """The coded comparisons, and those that replace each declared one.

    One within a level is made within every level, and one of chosen arms is made of all. The plan's names and labels
    go, since they may speak of an arm or a direction.
    """
    coded: dict[str, Comparison] = {}
    replacements = {}
    for old, comparison in plan.design.comparisons.items():
        factor, own = comparison.factor, {}
        for levels in product(*(arms[other] for other in comparison.within)):
            name = factor + "".join(f", within {level}" for level in levels)
            label = plan.design.factors[factor].label or factor[:1].upper() + factor[1:]
            own[name] = Comparison(factor=factor, within=dict(zip(comparison.within, levels, strict=True)), label=label)
        coded |= own
        replacements[old] = list(own)
    return coded, replacements


def _populations_behind(plan: Plan, output: str) -> Iterator[str]:
    for use in uses(plan.output(output)):
        if use.name.target == "population":
            yield use.name
        elif use.name.target == "output":
            yield from _populations_behind(plan, use.name)
