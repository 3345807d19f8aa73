"""Says a plan's conditions in the labels of their columns."""

import re

from analyses.plan.schema import Plan
from analyses.plan.variables import PARTICIPANTS, Variable

_TOKEN = re.compile(r"""'(?:[^']|'')*'|"[^"]*"|\d+(?:\.\d+)?|\w+(?:\.\w+)?|<>|[<>!=]=|\S""")
_SIGNS = {"=": "is", "==": "is", "<>": "is not", "!=": "is not", "<=": "≤", ">=": "≥", "-": "−", "*": "×"}
_WORDS = {"and", "or", "not", "is", "in", "between", "true", "false", "null", "<", ">", "+", "/", "(", ")", ","}
_PHRASES = {"is not null": "is recorded", "is null": "is not recorded", "not in": "is none of", "in": "is one of"}
_PHRASE = re.compile(rf"“[^”]*”|\b(?:{'|'.join(_PHRASES)})\b")


def restriction(plan: Plan, table: str, condition: str | None) -> list[str]:
    """The footnote for an output's `where`, if it has one."""
    return [f"Restricted to: {in_words(plan, table, condition)}."] if condition else []


def in_words(plan: Plan, table: str, condition: str) -> str:
    """One that calls a function or holds a query stays as it was written, since half a translation would mislead."""
    if column := _column(plan, table, condition.strip()):
        return column.label
    words = []
    for token in _TOKEN.findall(condition):
        if (word := _word(plan, table, token)) is None:
            return str(condition)
        words.append(word)
    text = _PHRASE.sub(lambda found: _PHRASES.get(found[0], found[0]), " ".join(words))
    return re.sub(r"(?<=\() | (?=[),])", "", text)


def _word(plan: Plan, table: str, token: str) -> str | None:
    if token.startswith("'"):
        return "“" + token[1:-1].replace("''", "'") + "”"
    if token[0].isdigit() or token.lower() in _WORDS:
        return token.lower()
    if column := _column(plan, table, token.strip('"')):
        return f"“{column.label}”"
    return "the data cut-off" if token == "cutoff" else _SIGNS.get(token)


def _column(plan: Plan, table: str, name: str) -> Variable | None:
    owner, _, own = name.rpartition(".")
    return plan.catalogue.find(owner or table, own) if owner in ("", table, PARTICIPANTS) else None
