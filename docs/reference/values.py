"""What a key of the plan holds, and its default, in words."""

import datetime
import re
from collections.abc import Callable, Sequence
from enum import Enum
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import AfterValidator, BeforeValidator
from pydantic.fields import FieldInfo

from analyses.plan.part import Part
from analyses.plan.references import Reference

Link = Callable[[type[Part]], str]
"""Gives the Markdown link to a part's own table of keys."""

_PLAIN = {str: "text", bool: "true or false", int: "whole number", float: "number", datetime.date: "date"}
_NAMED = {"condition": "condition", "output": "output's `id`", "arm": "arm's label"}
_BOUNDS = {"gt": ">", "ge": "≥", "lt": "<", "le": "≤"}


def holds(field: FieldInfo, link: Link) -> str:
    words = _words(field.annotation, field.metadata, link)
    return re.sub(r"^\[?[a-z]", lambda start: start[0].upper(), words)


def default(field: FieldInfo) -> str:
    """Empty if the key is simply left out, in which case its description says what happens."""
    if field.is_required():
        return "Required"
    value = field.default
    return "" if isinstance(value, Part) or value in (None, "", [], {}) else f"`{_as_yaml(value)}`"


def parts_in(annotation: Any) -> list[type[Part]]:
    if isinstance(annotation, type) and issubclass(annotation, Part):
        return [annotation]
    return [part for inner in get_args(annotation) for part in parts_in(inner)]


def _words(annotation: Any, marks: Sequence[Any], link: Link) -> str:
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        own = [each for mark in inner[1:] for each in (mark.metadata if isinstance(mark, FieldInfo) else [mark])]
        return _words(inner[0], [*marks, *own], link)
    if origin in (Union, UnionType):
        choices = [_words(each, marks, link) for each in inner if each is not NoneType]
        return ("; or " if any(":" in choice for choice in choices) else " or ").join(choices)
    if origin is list:
        most = next((f"up to {mark.max_length:,}" for mark in marks if hasattr(mark, "max_length")), "")
        return f"list{most and ' of '}{most}: {_words(inner[0], [], link)}"
    if origin is tuple:
        return f"pair: {_words(inner[0], [], link)}"
    if origin is dict:
        key, value = (_words(each, [], link) for each in inner)
        return f"mapping to: {value}" if key == "text" else f"mapping from {key} to: {value}"
    if origin is Literal:
        return _either([f"`{choice}`" for choice in inner])
    if issubclass(annotation, Enum):
        return _either([f"`{choice.value}`" for choice in annotation])
    if issubclass(annotation, Part):
        return link(annotation) + _shorthand(marks)
    return _reference(marks) or _PLAIN[annotation] + _bounds(marks)


def _tried(marks: Sequence[Any], kind: type[AfterValidator | BeforeValidator]) -> list[object]:
    """A validator's effect is not in its type, so those that `names` and `shorthand` make are tried on a name."""
    functions: list[Any] = [mark.func for mark in marks if isinstance(mark, kind)]
    return [function("name") for function in functions if function.__qualname__.startswith(("names.", "shorthand."))]


def _reference(marks: Sequence[Any]) -> str:
    for name in _tried(marks, AfterValidator):
        assert isinstance(name, Reference)
        if name.target == "column":
            return f"{_either(name.types)} column" if name.types else "column"
        return _NAMED.get(name.target, f"{name.target}'s name")
    return ""


def _shorthand(marks: Sequence[Any]) -> str:
    keys = [key for expanded in _tried(marks, BeforeValidator) if isinstance(expanded, dict) for key in expanded]
    return f", or its `{keys[0]}` alone" if keys else ""


def _bounds(marks: Sequence[Any]) -> str:
    limits = {sign: getattr(mark, name) for name, sign in _BOUNDS.items() for mark in marks if hasattr(mark, name)}
    return " " * bool(limits) + ", ".join(f"{sign} {limit:,}" for sign, limit in limits.items())


def _either(choices: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


def _as_yaml(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_as_yaml, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return str(value.value if isinstance(value, Enum) else value)
