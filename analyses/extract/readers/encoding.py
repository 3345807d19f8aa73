"""Text whose file does not say how it is encoded."""

from collections.abc import Collection

from analyses.plan.decoding import is_mostly_utf8

BYTES = "latin-1"
"""Maps bytes to characters one to one, which puts off decoding until the columns are apart."""
WINDOWS = "cp1252"
ASSUMED_WINDOWS = (
    "The text is not UTF-8, so it was read as Windows-1252. If letters look wrong, give the table an `encoding`."
)
UNKNOWN = "The text is neither UTF-8 nor Windows-1252. Give the table an `encoding`, or save the file as UTF-8."


def decoded(values: Collection[bytes]) -> tuple[list[str], str]:
    """One column's text, and a caution if it is not UTF-8. Raises UnicodeDecodeError.

    Each column is judged alone, so that a sealed value cannot change how an open one reads.
    """
    try:
        return [value.decode() for value in values], ""
    except UnicodeDecodeError:
        return [_either(value) for value in values], ASSUMED_WINDOWS


def _either(value: bytes) -> str:
    """A file that was put together from several may have rows in each."""
    return value.decode("utf-8" if value.isascii() or is_mostly_utf8(value) else WINDOWS)
