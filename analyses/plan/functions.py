"""SQL functions: the built-in ones, and a plan's own. Each reads only its arguments, so it adds nothing to lineage."""

import re
from collections.abc import Mapping
from functools import cache
from importlib.resources import files

import yaml

from analyses.plan.part import Part
from analyses.plan.source import Flaw
from analyses.plan.sql import Macros, SqlError, calls_in_function

_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")


class Function(Part):
    arguments: list[str] = []
    """Their names, in order."""
    sql: str
    """An expression in the arguments. It may call the built-in functions and those defined before it."""


def define(functions: Mapping[str, Function]) -> tuple[Macros, list[Flaw]]:
    macros, flaws = dict(_built_in()), []
    for name, function in functions.items():
        try:
            macros[name.lower()] = _statements(name, function, macros, {other.lower() for other in functions})
        except SqlError as error:
            flaws.append(Flaw(("functions", name), f"This function cannot be used. {error}"))
    return macros, flaws


@cache
def _built_in() -> Macros:
    given = yaml.safe_load((files("analyses.plan") / "functions.yaml").read_text(encoding="utf-8"))
    return {name: (_statement(name, Function(**spec)),) for name, spec in given.items()}


def _statements(name: str, function: Function, earlier: Macros, own: set[str]) -> tuple[str, ...]:
    """A plan's function takes the place of a built-in one of its name, so that adding one breaks no plan."""
    if odd := [each for each in (name, *function.arguments) if not _NAME.fullmatch(each)]:
        raise SqlError(f"'{odd[0]}' is not a name made of letters, digits and _.")
    if len({argument.lower() for argument in function.arguments}) < len(function.arguments):
        raise SqlError("Two of its arguments have the same name.")
    called = calls_in_function(function.sql, function.arguments)
    if later := [each for each in called if each == name.lower() or (each in own and each not in earlier)]:
        raise SqlError(f"It calls {later[0]}(), which is not defined before it.")
    needed = [statement for each in called for statement in earlier.get(each, ())]
    return (*dict.fromkeys(needed), _statement(name, function))


def _statement(name: str, function: Function) -> str:
    arguments = ", ".join(f'"{argument}"' for argument in function.arguments)
    return f'CREATE OR REPLACE TEMP MACRO "{name}"({arguments}) AS (\n{function.sql.strip().removesuffix(";")}\n)'
