"""How a diagram's text is set, in points, so that it can be wrapped before anything draws it."""

import unicodedata

FONT = "Arial, Helvetica, 'Liberation Sans', Arimo, sans-serif"
SIZE = 12.5
LEADING = 16.0
PADDING = 8.0
SPACE = "\N{NO-BREAK SPACE}"

# The widest that each character is in Arial, regular or bold, rounded up, as a share of the font's size.
_EMS = {
    character: width
    for characters, width in {
        f" {SPACE}ijlI.,'/\\|": 0.29,
        "ft()[]:;!-": 0.34,
        'r*•"{}': 0.48,
        "acekszvxyJ0123456789_#$–": 0.57,
        "bdghnopquFLTZ=<>+?~^≤≥−×": 0.62,
        "ABCDEHKNPRSUVXY&": 0.73,
        "wGOQ": 0.79,
        "mMW%": 0.95,
    }.items()
    for character in characters
}
# Any other character may come from a fallback font, so it is given room for the widest.
_UNKNOWN = 1.3


def width(text: str) -> float:
    """An upper bound: no font file is read, so that a diagram is laid out the same on every machine."""
    letters = (letter for letter in unicodedata.normalize("NFD", text) if not unicodedata.combining(letter))
    return SIZE * sum(_EMS.get(letter, _UNKNOWN) for letter in letters)


def wrap(text: str, room: float, first: str = "", rest: str = "") -> list[str]:
    """Break at spaces, or inside a word that no line can hold. The lines start with `first`, then `rest`.

    `textwrap` counts characters, which says too little about width in a proportional font.
    """
    room -= max(width(first), width(rest))
    lines: list[str] = []
    for word in _words(text, room):
        if lines and width(f"{lines[-1]} {word}") <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [(rest if index else first) + line for index, line in enumerate(lines)]


def _words(text: str, room: float) -> list[str]:
    pieces = [""]
    for character in text:
        if character.isspace() and character != SPACE:
            pieces.append("")
        elif width(pieces[-1] + character) > room:
            pieces.append(character)
        else:
            pieces[-1] += character
    return [piece for piece in pieces if piece]
