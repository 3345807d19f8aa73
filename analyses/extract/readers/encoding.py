"""Text whose file does not say how it is encoded."""

from collections.abc import Collection

WINDOWS = "cp1252"
ASSUMED_WINDOWS = "The text is not UTF-8, so it was read as Windows-1252. If letters look wrong, save it as UTF-8."
UNKNOWN = "The text is neither UTF-8 nor Windows-1252. Save the file as UTF-8."


def decoded(values: Collection[bytes]) -> tuple[list[str], str]:
    """One column's text, and a caution if it is not UTF-8. Raises UnicodeDecodeError.

    Each column is judged alone, so that a sealed value cannot change how an open one reads.
    """
    try:
        return [value.decode() for value in values], ""
    except UnicodeDecodeError:
        return [value.decode(WINDOWS) for value in values], ASSUMED_WINDOWS
