"""Which parts of a flawed plan can still be checked, so that one mistake neither hides another nor is told twice."""

from collections.abc import Sequence

from analyses.plan.references import Use, uses
from analyses.plan.schema import Entry, Output, Plan
from analyses.plan.source import Flaw, Location

_HOMES = {"population": "populations", "model": "models"}


def set_aside(given: dict[str, object], flaws: Sequence[Flaw]) -> bool:
    """Replaces each output that cannot be read by a bare one of its id. False if anything else cannot be read."""
    for at in {flaw.at[:4] for flaw in flaws}:
        match at, given.get("sections"):
            case ("sections", int(section), "outputs", int(position)), list(sections):
                if not isinstance(outputs := sections[section]["outputs"], list):
                    return False
                name = outputs[position].get("id") if isinstance(outputs[position], dict) else None
                outputs[position] = Output.model_construct(id=name if isinstance(name, str) else str(at), kind="")
            case _:
                return False
    return True


def is_flawed(at: Location, flaws: Sequence[Flaw]) -> bool:
    return any(flaw.at[: len(at)] == at for flaw in flaws)


def sound_entries(plan: Plan, flaws: Sequence[Flaw]) -> list[Entry]:
    """The outputs that have no flaw, and that name nothing which has."""
    sound = [entry for entry in plan.entries() if not is_flawed(entry.at, flaws)]
    while flaws:
        names = {entry.output.id for entry in sound}
        kept = [entry for entry in sound if all(_is_sound(plan, use, names, flaws) for use in uses(entry.output))]
        if len(kept) == len(sound):
            break
        sound = kept
    return sound


def _is_sound(plan: Plan, use: Use, outputs: set[str], flaws: Sequence[Flaw]) -> bool:
    match use.name.target:
        case "output":
            return use.name in outputs
        case "condition":
            # A flaw in SQL that is repeated is told at each place, so this only guards the look-up.
            return (use.table, use.name) in plan.catalogue.conditions
        case target:
            return target not in _HOMES or not is_flawed((_HOMES[target], str(use.name)), flaws)
