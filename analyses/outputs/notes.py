"""Lettered footnotes on a table's cells."""

from string import ascii_lowercase


class Notes:
    def __init__(self) -> None:
        self._marks: dict[str, str] = {}

    def mark(self, note: str) -> str:
        """Letters, so that none can be read as a digit of the number beside it."""
        laps, letter = divmod(len(self._marks), len(ascii_lowercase))
        return self._marks.setdefault(note, ascii_lowercase[letter] * (laps + 1))

    @property
    def by_mark(self) -> dict[str, str]:
        return {mark: note for note, mark in self._marks.items()}
