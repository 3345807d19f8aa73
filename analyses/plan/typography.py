"""What editors and word processors put into a plan that YAML does not take. No line changes its number."""

import re
from contextlib import suppress

import yaml

_INDENT = re.compile(r"^[ \t\xa0]+(?=[^\s#])", re.MULTILINE)
_HARD_SPACES = re.compile(r"^[ \xa0]*(?:-[ \xa0]+)*|:\xa0|\xa0+(?=\r?$)", re.MULTILINE)
_CURLY = re.compile(r"(?:[\u201c\u201d\u201e]([^\u201c\u201d\r\n]*)[\u201c\u201d]|\u2018([^\u2018\r\n]*?)\u2019)")
_QUOTED = re.compile(_CURLY.pattern + r"(?=[ \t]*(?:[,\]}:#\r]|$))", re.MULTILINE)
_ROUNDS = 20


def plain_spaces(text: str) -> str:
    """No-break spaces, where they stand for YAML's own."""
    return _HARD_SPACES.sub(lambda match: match[0].replace("\xa0", " "), text) if "\xa0" in text else text


def without_tabs(text: str) -> str:
    """Unchanged if some lines are indented with tabs and others with spaces: the width of a tab would then matter."""
    indents = set(_INDENT.findall(text))
    if any("\t" in indent for indent in indents) and not all(re.fullmatch(r"\t+ {0,3}", each) for each in indents):
        return text
    # A key lines up under that of its list item by two spaces after the tabs, or else by one more tab.
    return text.replace("\t", "    " if any("\t " in indent for indent in indents) else "  ")


def straight_quotes(text: str, loader: type[yaml.BaseLoader]) -> str:
    """Curly quotes round a whole value are taken as quotes. Those inside a value are the writer's own."""
    for _ in range(_ROUNDS):
        if not (found := _curly_values(text, loader)):
            break
        pieces, end = [], 0
        for match in found:
            if match.start() >= end:
                pieces += [text[end : match.start()], "'", (match[1] or match[2] or "").replace("'", "''"), "'"]
                end = match.end()
        text = "".join([*pieces, text[end:]])
    return text


def _curly_values(text: str, loader: type[yaml.BaseLoader]) -> list[re.Match[str]]:
    """As far as the text can be scanned, since a colon between curly quotes stops that."""
    found = []
    with suppress(yaml.YAMLError, ValueError, OverflowError):
        for token in yaml.scan(text, Loader=loader) if _CURLY.search(text) else ():
            is_plain = isinstance(token, yaml.ScalarToken) and token.plain
            if is_plain and (match := _QUOTED.match(text, token.start_mark.index)):
                rest = text[match.end() : token.end_mark.index]
                found += [] if rest.strip() else [match]
    return found
