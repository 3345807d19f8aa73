"""From a plan's text to a checked `Plan`, or to every problem that can be found in it, each with its line."""

import re
from collections.abc import Mapping
from contextlib import suppress

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from analyses.plan import structure
from analyses.plan.lineage import Lineage
from analyses.plan.openness import open_output_flaws
from analyses.plan.part import Reading
from analyses.plan.schema import FORMAT, Output, Plan
from analyses.plan.soundness import is_flawed, set_aside, sound_entries
from analyses.plan.source import Flaw, Source, parse

_EXPECTED = {
    "bool": "true or false",
    "int": "a whole number",
    "float": "a number",
    "finite": "a number",
    "date": "a date, such as 2024-03-31",
    "string_type": "text (quote it if it starts with [ or {)",
    "string_pattern": "letters, digits, _ and - only",
    "list": "a list",
    "tuple": "a list",
    "dict": "a mapping of keys to values",
    "model": "a mapping of keys to values",
}


def load(text: str, file_name: str, kinds: Mapping[str, type[Output]]) -> Plan:
    plan, flaws = examine(text, file_name, kinds)
    if flaws:
        raise plan.source.fault(flaws)
    return plan


def examine(text: str, file_name: str, kinds: Mapping[str, type[Output]]) -> tuple[Plan, list[Flaw]]:
    """Checks whatever rests on sound parts. A plan with flaws must not be given data.

    Raises `Fault` if the flaws leave too little of a plan to go on with.
    """
    source = Source(file_name)
    given, flaws = parse(text, source)
    if not isinstance(given, dict):
        raise source.fault([Flaw((), "This is not a plan. A plan is YAML that starts with `format: 1`.")])
    # A later format's keys would all be unknown, and a list of them would hide the cause.
    if re.fullmatch(r"[0-9]{1,9}", stated := str(given.get("format"))) and int(stated) > FORMAT:
        newer = f"This plan is in format {stated}, and this release of trialstats reads up to format {FORMAT}."
        raise source.fault([Flaw(("format",), f"{newer} Upgrade trialstats.")])
    plan = _validated(given, Reading(kinds, flaws), source)
    plan._source = source
    if unresolvable := list(structure.table_flaws(plan)):
        raise source.fault(flaws + unresolvable)
    flaws += _resolve(plan)
    if not is_flawed(("design",), flaws):
        flaws += structure.design_flaws(plan)
    if not is_flawed(("design",), flaws):
        sound = sound_entries(plan, flaws)
        flaws += [*structure.output_flaws(plan, sound), *open_output_flaws(plan, sound)]
    return plan, flaws


def _validated(given: dict[str, object], reading: Reading, source: Source) -> Plan:
    try:
        return Plan.model_validate(given, context=reading)
    except ValidationError as error:
        found = [_flaw(details) for details in error.errors()]
    reading.flaws += found
    with suppress(ValidationError):
        if set_aside(given, found):
            return Plan.model_validate(given, context=Reading(reading.kinds))
    raise source.fault(reading.flaws)


def _resolve(plan: Plan) -> list[Flaw]:
    lineage = Lineage(plan)
    lineage.add_columns()
    for use in structure.all_uses(plan):
        # A misspelt table is reported once, and not again for each of its columns.
        if use.table in plan.tables or use.name.target == "table":
            lineage.flaws += structure.reference_flaws(plan, use)
            if use.name.target == "condition":
                lineage.add_condition(use)
    return lineage.flaws


def _flaw(details: ErrorDetails) -> Flaw:
    # Pydantic puts the names of a union's members among the keys.
    at = tuple(step for step in details["loc"] if not (isinstance(step, str) and "[" in step))
    key = next((step for step in reversed(at) if isinstance(step, str)), "plan")
    if details["type"] == "value_error":
        return Flaw(at, str(details["ctx"]["error"]))
    if details["type"] == "missing" and key == "allocated":
        return Flaw(at, "`allocated` is missing. Name the column that holds each participant's arm.")
    if details["type"] == "missing":
        return Flaw(at, f"`{key}` is missing." if isinstance(at[-1], str) else f"`{key}` has too few values.")
    given = f", not '{details['input'][:60]}'" if isinstance(details["input"], str) else ""
    for prefix, expected in _EXPECTED.items():
        if details["type"].startswith(prefix):
            return Flaw(at, f"`{key}` must be {expected}{given}.")
    return Flaw(at, f"`{key}` {details['msg'].split(' ', 1)[1].replace('should', 'must', 1)}{given}.")
