"""Reads a plan's YAML as text, lists and mappings, and remembers the line of each.

PyYAML's own typing would turn `No` into false and `010` into 8, so only its parser is used: the schema gives the types.
"""

import json
from dataclasses import dataclass, field
from hashlib import sha256
from typing import NamedTuple

import yaml

from analyses import limits
from analyses.plan.decoding import require_small
from analyses.plan.typography import plain_spaces, straight_quotes, without_tabs
from analyses.problems import Fault, Problem

Location = tuple[str | int, ...]
"""The keys and list positions that lead to a value."""

MOST_VALUES = 200_000
DEEPEST = limits.PLAN_DEPTH


class Flaw(NamedTuple):
    at: Location
    message: str


class Entries(dict[str, object]):
    """A mapping that knows where it stands."""

    at: Location = ()


@dataclass
class Source:
    file_name: str
    lines: dict[Location, int] = field(default_factory=dict)
    fingerprint: str = ""
    """A hash of what the plan says. Comments, layout and encoding do not count."""

    def place(self, at: Location) -> str:
        """A key that is absent is placed at the nearest thing that holds it."""
        known = next((at[:length] for length in range(len(at), 0, -1) if at[:length] in self.lines), ())
        return f"line {self.lines.get(known, 1)}"

    def fault(self, flaws: list[Flaw]) -> Fault:
        problems = [Problem(file=self.file_name, place=self.place(at), message=message) for at, message in flaws]
        return Fault(sorted(problems, key=lambda problem: (len(problem.place), problem.place)))


def parse(text: str, source: Source) -> tuple[object, list[Flaw]]:
    """Fills in `source`. Raises `Fault` for text that is not YAML."""
    reader = _Reader(source)
    require_small(len(text), source.file_name)
    text = plain_spaces(text.removeprefix("\ufeff").removesuffix("\x1a"))
    try:
        documents = _documents(text)
    except yaml.MarkedYAMLError as error:
        raise Fault([_syntax_problem(error, source)]) from None
    except yaml.reader.ReaderError as error:
        place = f"line {text.count(chr(10), 0, error.position) + 1}"
        raise Fault([Problem(file=source.file_name, place=place, message="Remove the control character.")]) from None
    except RecursionError:
        raise source.fault([Flaw((), f"The plan is nested more than {DEEPEST} deep.")]) from None
    except (ValueError, OverflowError):
        raise source.fault([Flaw((), "A backslash in double quotes is not valid. Use single quotes.")]) from None
    if second := next(iter(documents[1:]), None):
        message = "A second document starts here. A plan is one: remove the line of three hyphens."
        raise Fault([Problem(file=source.file_name, place=f"line {second.start_mark.line + 1}", message=message)])
    given = reader.value(documents[0], ()) if documents else None
    source.fingerprint = sha256(json.dumps(given).encode()).hexdigest()
    return given, reader.flaws


class _Loader(yaml.BaseLoader):
    def fetch_flow_collection_start(self, TokenClass: type) -> None:
        # The scanner's time grows with the square of the depth.
        if self.flow_level > DEEPEST:
            raise RecursionError
        super().fetch_flow_collection_start(TokenClass)


def _documents(text: str) -> list[yaml.Node]:
    """Those that hold anything. Tabs are left alone in a plan that is valid with them."""
    try:
        nodes = list(yaml.compose_all(straight_quotes(text, _Loader), Loader=_Loader))
    except yaml.MarkedYAMLError:
        if (spaced := without_tabs(text)) == text:
            raise
        return _documents(spaced)
    return [node for node in nodes if node.value != ""]


def _syntax_problem(error: yaml.MarkedYAMLError, source: Source) -> Problem:
    mark = error.problem_mark or error.context_mark
    began = f" ({error.context}, from line {error.context_mark.line + 1})" if error.context_mark else ""
    tabs = "'\\t'" in (error.problem or "")
    advice = "Indent with spaces, not tabs." if tabs else "Check the indentation, and quote text with : , [ or { in it."
    return Problem(
        file=source.file_name,
        place=f"line {mark.line + 1}" if mark else "",
        message=f"This is not valid YAML: {error.problem}{began}. {advice}",
    )


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.flaws: list[Flaw] = []
        self.count = 0

    def value(self, node: yaml.Node, at: Location) -> object:
        self.source.lines.setdefault(at, node.start_mark.line + 1)
        self._charge(at, len(at))
        if isinstance(node, yaml.SequenceNode):
            return [self.value(item, (*at, index)) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            entries = Entries()
            entries.at = at
            for key, (key_node, value_node) in self._pairs(node, at, len(at)).items():
                self.source.lines[*at, key] = key_node.start_mark.line + 1
                entries[key] = self.value(value_node, (*at, key))
            return entries
        if not node.value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in node.value):
            return node.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        nothing = ("", "~", "null") if at and isinstance(at[-1], str) else ("",)
        return None if node.value in nothing and not getattr(node, "style", None) else node.value

    def _pairs(self, node: yaml.MappingNode, at: Location, depth: int) -> dict[str, tuple[yaml.Node, yaml.Node]]:
        """A mapping's own entries, over those that it merges in with `<<`."""
        self._charge(at, depth)
        own: dict[str, tuple[yaml.Node, yaml.Node]] = {}
        merged: dict[str, tuple[yaml.Node, yaml.Node]] = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                self.flaws.append(Flaw(at, "A key must be plain text."))
            elif key.value == "<<":
                for other in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                    if isinstance(other, yaml.MappingNode):
                        merged = self._pairs(other, at, depth + 1) | merged
                    else:
                        self.flaws.append(Flaw(at, "Only a mapping can be merged in with <<."))
            elif key.value in own:
                first = own[key.value][0].start_mark.line + 1
                self.source.lines[*at, key.value, "again"] = key.start_mark.line + 1
                self.flaws.append(Flaw((*at, key.value, "again"), f"'{key.value}' is already given on line {first}."))
            else:
                own[key.value] = (key, value)
        return merged | own

    def _charge(self, at: Location, depth: int) -> None:
        """Aliases can make a short file enormous, or endless."""
        self.count += 1
        if depth > DEEPEST:
            raise self.source.fault([Flaw(at, f"The plan is nested more than {DEEPEST} deep.")])
        if self.count > MOST_VALUES:
            raise self.source.fault([Flaw(at, f"With its aliases, the plan holds over {MOST_VALUES:,} values.")])
