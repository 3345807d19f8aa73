"""Text in the typeface that comes with matplotlib, so that a figure does not depend on the machine's fonts."""

import unicodedata
from functools import lru_cache
from pathlib import Path

from matplotlib import get_data_path
from matplotlib.font_manager import get_font
from matplotlib.ft2font import LoadFlags

from analyses.display.lettering import SPACE

SIZE = 11.0
"""DejaVu Sans at this size takes about the room that `lettering` allows for Arial."""
LEADING = 14.0


def font_file(bold: bool) -> Path:
    return Path(get_data_path(), "fonts", "ttf", "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")


def printable(text: str, bold: bool = False) -> str:
    """On one line, without control characters, and with a visible sign for each letter that the typeface lacks."""
    return "".join(_glyph(character, bold)[0] for character in unicodedata.normalize("NFC", text))


def measure(text: str, bold: bool = False) -> float:
    return SIZE * sum(_glyph(character, bold)[1] for character in unicodedata.normalize("NFC", text))


def widest(lines: list[str], bold: bool = False) -> float:
    return max((measure(line, bold) for line in lines), default=0)


def wrap(text: str, room: float, bold: bool = False) -> list[str]:
    """Break at spaces, or inside a word that no line can hold. Unlike `lettering.wrap`, it measures this typeface."""
    lines: list[str] = []
    for word in filter(None, printable(text, bold).split(" ")):
        if lines and measure(f"{lines[-1]} {word}", bold) <= room:
            lines[-1] += f" {word}"
            continue
        lines.append("")
        for character in word:
            if lines[-1] and measure(lines[-1] + character, bold) > room:
                lines.append("")
            lines[-1] += character
    return lines


@lru_cache(maxsize=4096)
def _glyph(character: str, bold: bool) -> tuple[str, float]:
    """What is drawn for a character, and its width as a share of the font's size."""
    font = get_font(font_file(bold))
    if character.isspace() and character != SPACE:
        character = " "
    elif unicodedata.category(character).startswith("C"):
        return "", 0
    elif not font.get_char_index(ord(character)):
        character = "\N{REPLACEMENT CHARACTER}"
    font.set_size(100, 72)
    return character, font.load_char(ord(character), LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100
