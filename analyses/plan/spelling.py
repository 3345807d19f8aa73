"""When two spellings of a name, header, level or id are the same."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable

_TYPOGRAPHY = str.maketrans(
    "\u2018\u2019\u201c\u201d\u2010\u2011\u2013\u2014\u2212", "''\"\"-----", "\u200b\u200e\u200f\u2060\ufeff\xad"
)
_PADDING = "".join(filter(str.isspace, map(chr, range(0x3001)))) + "\u200b\u200e\u200f\u2060\ufeff"


def trimmed(text: str) -> str:
    """Without the spaces round it, including those that cannot be seen."""
    return text.strip(_PADDING)


def canonical(text: str) -> str:
    """Without what typing leaves to chance: letter case, spacing, curly quotes, dashes and how accents are stored."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_TYPOGRAPHY))
    return " ".join(text.casefold().split())


def matcher(known: Iterable[str], *keys: Callable[[str], str]) -> Callable[[str], str | None]:
    """Finds which of `known` a text is: itself, or else the only one like it by the first key that finds any."""
    exact = set(known)
    indexes = []
    for key in keys or (canonical,):
        index = defaultdict(list)
        for each in exact:
            index[key(each)].append(each)
        indexes.append((key, index))

    def match(text: str) -> str | None:
        if text in exact:
            return text
        alike = next((found for key, index in indexes if (found := index.get(key(text)))), [])
        return alike[0] if len(alike) == 1 else None

    return match
